import type { Readable } from 'node:stream';
import type { Conditions } from '@libs/cellfree';
import type { Options } from '../contract.js';

/**
 * A scheme's process talks on this descriptor, in frames: the lengths of a header and of a body, as
 * two little-endian 32-bit words, then the header as JSON, then the body. python/host.py has the same.
 */
export const CHANNEL = 3;
const LENGTHS_BYTES = 8;

/** The first request. Its body is the scheme's source. */
export interface LoadRequest {
  readonly path: string;
  readonly declared: readonly string[];
  readonly isInteractive: boolean;
}

/** Each later request. Its body is the arrays, one after another. */
export interface DropRequest {
  readonly arrays: readonly ArrayHeader[];
  readonly point: Conditions;
  readonly options: Options;
  readonly number: number;
  readonly seed: number;
}

export interface ArrayHeader {
  readonly name: string;
  readonly shape: readonly number[];
  readonly type: 'float64' | 'int32' | 'bool';
}

export type Reply =
  | { readonly status: 'loaded'; readonly imports: readonly string[] }
  /** The body is the watts. */
  | { readonly status: 'solved'; readonly shape: readonly number[] }
  | { readonly status: 'infeasible' }
  | { readonly status: 'failed'; readonly reason: string };

export interface Frame<Header> {
  readonly header: Header;
  readonly body: Uint8Array;
}

/** The frame has a buffer of its own, so it can be moved to another thread. */
export function encode(
  header: LoadRequest | DropRequest | Reply,
  parts: readonly ArrayBufferView[] = [],
): Buffer<ArrayBuffer> {
  const json = JSON.stringify(header);
  const headerBytes = Buffer.byteLength(json);
  const bodyBytes = parts.reduce((sum, part) => sum + part.byteLength, 0);
  const frame = Buffer.allocUnsafeSlow(LENGTHS_BYTES + headerBytes + bodyBytes);
  frame.writeUInt32LE(headerBytes, 0);
  frame.writeUInt32LE(bodyBytes, 4);
  let at = LENGTHS_BYTES + frame.write(json, LENGTHS_BYTES);
  for (const { buffer, byteOffset, byteLength } of parts) {
    frame.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += byteLength;
  }
  return frame;
}

export function decode<Header>(bytes: Uint8Array): Frame<Header> {
  const frame = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const bodyAt = LENGTHS_BYTES + frame.readUInt32LE(0);
  return {
    header: JSON.parse(frame.toString('utf8', LENGTHS_BYTES, bodyAt)) as Header,
    body: bytes.subarray(bodyAt),
  };
}

/** The two sides take turns, so a chunk never holds parts of two frames. */
export function onFrames(stream: Readable, receive: (frame: Uint8Array) => void): void {
  let chunks: Buffer[] = [];
  let received = 0;
  stream.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    received += chunk.length;
    if (received < LENGTHS_BYTES) return;
    const lengths = Buffer.concat(chunks, LENGTHS_BYTES);
    if (received < LENGTHS_BYTES + lengths.readUInt32LE(0) + lengths.readUInt32LE(4)) return;
    const frame = chunks.length === 1 ? chunk : Buffer.concat(chunks);
    [chunks, received] = [[], 0];
    receive(frame);
  });
}

/** A copy, since a body may start at any byte. */
export function aligned(bytes: Uint8Array): ArrayBuffer {
  return new Uint8Array(bytes).buffer;
}
