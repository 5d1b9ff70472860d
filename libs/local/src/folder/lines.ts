import { closeSync, openSync, readSync } from 'node:fs';
import type { Ledger } from '@libs/sweep';

const READ_BYTES = 1 << 20;
const NEWLINE = 10;

/** Whole lines only: one that a crash cut short is as if never written. */
export function* readLines(path: string): Generator<{ bytes: Buffer; offset: number }> {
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

export function encodeLine(value: object): Buffer {
  return Buffer.from(`${JSON.stringify(value)}\n`);
}

/** A ledger that is reused is stored as it was read, which spares writing its numbers. */
const READ_FROM = new WeakMap<Ledger, Buffer>();

export function noteLine(ledger: Ledger, line: Buffer): void {
  // A copy, which does not hold on to the whole block.
  READ_FROM.set(ledger, Buffer.from(line));
}

export function ledgerLine(ledger: Ledger): Buffer {
  const line = READ_FROM.get(ledger) ?? encodeLine({ ledger });
  READ_FROM.delete(ledger);
  return line;
}
