/**
 * The protocol of all hosts. Each side writes frames on one descriptor: the lengths of a header and
 * of a body, as two little-endian 32-bit words, then the header as JSON, then the arrays that it
 * lists. The header and each array are padded to a multiple of 8 bytes.
 *
 * We send a request. The host may ask questions, each of which we answer, and ends with a reply. All
 * these frames have the id of that request.
 */
import type { NamedArray, Stage, StageName } from '@libs/cellfree';

export const CHANNEL = 3;
export const LENGTHS_BYTES = 8;

/** Values that are no arrays, by their names. */
type Values = Readonly<Record<string, unknown>>;

export type Request =
  /** With one array, the file's source. */
  | {
      readonly kind: 'load';
      readonly path: string;
      readonly stages: readonly StageName[];
      readonly isInteractive: boolean;
    }
  | {
      readonly kind: 'call';
      readonly stage: StageName;
      readonly form: Stage['returns']['form'];
      /** The host keeps the arrays of the groups `drop` and `kept` from the last call, and gets none. */
      readonly isSameDrop: boolean;
      readonly values: Values;
      /** The arrays that it may ask for. */
      readonly later: readonly string[];
      /** The arrays whose change by the function it must report. */
      readonly watched: readonly string[];
    };

/** For these arrays of the drop; or with a `candidate`, which is a count, for those of its evaluation. */
export interface Question {
  readonly kind: 'question';
  readonly names: readonly string[];
  readonly candidate?: number;
  readonly scheme?: string;
}

export type Answer =
  | { readonly kind: 'answer'; readonly values: Values; readonly later: readonly string[] }
  | { readonly kind: 'refusal'; readonly reason: string };

/** What the user's code has used, as far as its host can tell. */
export interface Used {
  /** Since the last reply: files outside the installed packages, and options. */
  readonly paths?: readonly string[];
  readonly options?: readonly string[];
  /** Of the language and its packages, if there are new ones. */
  readonly versions?: Readonly<Record<string, string>>;
}

export type Reply = Used & Ending;

type Ending =
  | {
      readonly kind: 'loaded';
      readonly imports: readonly string[];
      readonly stages: readonly StageName[];
    }
  | { readonly kind: 'returned'; readonly isNothing: boolean; readonly changed: readonly string[] }
  | { readonly kind: 'failed'; readonly reason: string };

type Group = 'source' | 'drop' | 'part' | 'argument' | 'kept' | 'returned' | 'record' | 'candidate';

export interface FrameArray extends NamedArray {
  readonly group: Group;
}

export interface Frame<Header> {
  readonly id: number;
  readonly header: Header;
  readonly arrays: readonly FrameArray[];
}

const TYPES = {
  float64: Float64Array,
  complex128: Float64Array,
  int32: Int32Array,
  bool: Uint8Array,
};

/** Each has every key, so that MATLAB reads a list of them as one struct array. */
interface ArrayHeader {
  readonly group: Group;
  readonly name: string;
  readonly output: string;
  readonly shape: readonly number[];
  readonly type: keyof typeof TYPES;
  readonly isIndex: boolean;
}

const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);

export function inGroup(group: Group, arrays: readonly NamedArray[]): FrameArray[] {
  return arrays.map((array) => ({ ...array, group }));
}

function describeArray({
  group,
  name,
  output = '',
  shape,
  values,
  isComplex,
  isIndex = false,
}: FrameArray): ArrayHeader {
  const real =
    values instanceof Float64Array ? 'float64' : values instanceof Int32Array ? 'int32' : 'bool';
  return { group, name, output, shape, type: isComplex ? 'complex128' : real, isIndex };
}

/** The frame has a buffer of its own, so it can be moved to another thread. */
export function encode(
  id: number,
  header: Request | Question | Answer | Reply,
  arrays: readonly FrameArray[] = [],
): Buffer<ArrayBuffer> {
  const json = JSON.stringify({ id, ...header, arrays: arrays.map(describeArray) });
  const headerBytes = padded(Buffer.byteLength(json));
  const bodyBytes = arrays.reduce((sum, { values }) => sum + padded(values.byteLength), 0);
  const frame = Buffer.allocUnsafeSlow(LENGTHS_BYTES + headerBytes + bodyBytes);
  frame.writeUInt32LE(headerBytes, 0);
  frame.writeUInt32LE(bodyBytes, 4);
  let at = LENGTHS_BYTES + headerBytes;
  frame.fill(' ', LENGTHS_BYTES + frame.write(json, LENGTHS_BYTES), at);
  for (const { values } of arrays) {
    const { buffer, byteOffset, byteLength } = values;
    frame.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    frame.fill(0, at + byteLength, (at += padded(byteLength)));
  }
  return frame;
}

/** Its arrays are views of the buffer. */
export function decode<Header>(buffer: ArrayBuffer): Frame<Header> {
  const frame = Buffer.from(buffer);
  let at = LENGTHS_BYTES + frame.readUInt32LE(0);
  const header = JSON.parse(frame.toString('utf8', LENGTHS_BYTES, at)) as Header & {
    id: number;
    arrays: ArrayHeader[];
  };
  const arrays = header.arrays.map(({ group, name, output, shape, type }): FrameArray => {
    const isComplex = type === 'complex128';
    const values = new TYPES[type](
      buffer,
      at,
      shape.reduce((a, b) => a * b, isComplex ? 2 : 1),
    );
    at += padded(values.byteLength);
    return { group, name, output: output || undefined, shape, values, isComplex };
  });
  return { id: header.id, header, arrays };
}

/** Room for the whole frame that starts with these lengths, which are in it already. */
export function startFrame(lengths: Buffer): Buffer<ArrayBuffer> {
  const frame = Buffer.allocUnsafeSlow(
    LENGTHS_BYTES + lengths.readUInt32LE(0) + lengths.readUInt32LE(4),
  );
  lengths.copy(frame, 0, 0, LENGTHS_BYTES);
  return frame;
}
