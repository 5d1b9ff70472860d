import { read, readSync, writeSync } from 'node:fs';
import { promisify } from 'node:util';
import { CHANNEL, decode, type Frame, LENGTHS_BYTES, startFrame } from '../process/frames.js';

function fill(buffer: Buffer, from: number): Buffer {
  for (let at = from; at < buffer.length;) {
    const count = readSync(CHANNEL, buffer, at, buffer.length - at, null);
    if (count === 0) process.exit();
    at += count;
  }
  return buffer;
}

function readRest<Header>(lengths: Buffer, filled: number): Frame<Header> {
  const frame = startFrame(fill(lengths, filled));
  fill(frame, LENGTHS_BYTES);
  return decode(frame.buffer);
}

/** For a getter or a plain function, which cannot wait otherwise. */
export function receiveNow<Header>(): Frame<Header> {
  return readRest(Buffer.alloc(LENGTHS_BYTES), 0);
}

/** Meanwhile the user's timers and streams go on. */
export async function receive<Header>(): Promise<Frame<Header>> {
  const lengths = Buffer.alloc(LENGTHS_BYTES);
  const { bytesRead } = await promisify(read)(CHANNEL, lengths, 0, LENGTHS_BYTES, null).catch(() =>
    process.exit(),
  );
  return readRest(lengths, bytesRead);
}

export function send(frame: Buffer): void {
  for (let at = 0; at < frame.length;) at += writeSync(CHANNEL, frame, at);
}
