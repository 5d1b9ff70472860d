import { closeSync, openSync, readSync } from 'node:fs';

const READ_BYTES = 1 << 20;
const NEWLINE = 10;

/** Whole lines only: one that a crash cut short is as if never written. */
export function* linesOf(path: string): Generator<{ bytes: Buffer; offset: number }> {
  const file = openSync(path, 'r');
  try {
    let [pending, offset] = [Buffer.alloc(0), 0];
    const block = Buffer.alloc(READ_BYTES);
    for (let read; (read = readSync(file, block)) > 0;) {
      pending = Buffer.concat([pending, block.subarray(0, read)]);
      for (let end; (end = pending.indexOf(NEWLINE) + 1) > 0; offset += end) {
        yield { bytes: pending.subarray(0, end), offset };
        pending = pending.subarray(end);
      }
    }
  } finally {
    closeSync(file);
  }
}

/** Nothing for a line that is damaged. */
export function parseLine(bytes: Buffer): object | undefined {
  try {
    return Object(JSON.parse(bytes.toString())) as object;
  } catch {
    return undefined;
  }
}

export function lineOf(value: object): Buffer {
  return Buffer.from(`${JSON.stringify(value)}\n`);
}
