import { ftruncateSync, writeSync } from 'node:fs';
import { count, InputError } from '@libs/common';
import { CLASS, column, description, matHeader, padded, tag, text, TYPE } from './mat.js';

/** MATLAB reads no larger variable from this format. Some room is left for its description. */
const MAX_VARIABLE_BYTES = 2 ** 31 - 256;

/** One drop's part of a variable. */
export interface Slice {
  readonly name: string;
  readonly shape: readonly number[];
  /** The last index runs fastest. Bytes become logicals, and all else doubles. */
  readonly values: Float64Array | Int32Array | Uint8Array;
}

/**
 * Writes a MAT-file whose variables have the drop as their last index. Every size is known from the
 * first drop, so each drop goes straight to its place in the file and none is held in memory.
 */
export class MatStack {
  /** Where each variable's values begin. */
  private readonly starts: number[] = [];
  private added = 0;

  constructor(
    private readonly file: number,
    private readonly drops: number,
    private readonly constants: Readonly<Record<string, string | number>>,
  ) {}

  add(slices: readonly Slice[]): void {
    if (this.added === 0) this.layOut(slices);
    slices.forEach((slice, index) =>
      this.write(byColumns(slice), this.starts[index] + this.added * countBytes(slice)),
    );
    this.added++;
  }

  private layOut(slices: readonly Slice[]): void {
    const largest = slices.reduce((a, b) => (countBytes(b) > countBytes(a) ? b : a));
    const mostDrops = Math.floor(MAX_VARIABLE_BYTES / countBytes(largest));
    if (this.drops > mostDrops) {
      throw new InputError(
        `a MAT-file holds at most 2 GiB in a variable, which is ${count(mostDrops)} drops of ${largest.name}, and not ${count(this.drops)}; export them to several files`,
      );
    }
    const constants = Object.entries(this.constants).map(([name, value]) =>
      typeof value === 'string' ? text(name, value) : column(name, [value]),
    );
    let at = this.write(Buffer.concat([matHeader(), ...constants]), 0);
    for (const slice of slices) {
      const kind = slice.values instanceof Uint8Array ? 'logical' : 'double';
      const shape = [...(slice.shape.length > 0 ? slice.shape : [1]), this.drops];
      const bytes = this.drops * countBytes(slice);
      const head = Buffer.concat([
        description(CLASS[kind], slice.name, shape),
        tag(kind === 'logical' ? TYPE.uint8 : TYPE.double, bytes),
      ]);
      at = this.write(Buffer.concat([tag(TYPE.matrix, head.length + padded(bytes)), head]), at);
      this.starts.push(at);
      at += padded(bytes);
    }
    ftruncateSync(this.file, at);
  }

  /** Returns the position after these bytes. */
  private write(bytes: Uint8Array, at: number): number {
    for (let done = 0; done < bytes.length;)
      done += writeSync(this.file, bytes, done, bytes.length - done, at + done);
    return at + bytes.length;
  }
}

function countBytes({ values }: Slice): number {
  return values.length * (values instanceof Uint8Array ? 1 : 8);
}

/** With the first index running fastest, as in MATLAB. A slice has at most three. */
function byColumns({ shape: [rows = 1, columns = 1, pages = 1], values }: Slice): Uint8Array {
  const turned = new (values instanceof Uint8Array ? Uint8Array : Float64Array)(values.length);
  let at = 0;
  for (let page = 0; page < pages; page++)
    for (let j = 0; j < columns; j++)
      for (let i = 0; i < rows; i++) turned[at++] = values[(i * columns + j) * pages + page];
  return new Uint8Array(turned.buffer);
}
