import { closeSync, openSync, readSync } from 'node:fs';
import { addChecksum, type Ledger, verifyChecksum } from '@libs/sweep';

const READ_BYTES = 1 << 20;
const [NEWLINE, RETURN] = [10, 13];

export interface Line {
  /** With its line end. */
  readonly bytes: Buffer;
  readonly offset: number;
  /** From 1. */
  readonly number: number;
}

/** A line that a crash cut short is as if never written. A first line is never written in parts. */
export function* readLines(path: string): Generator<Line> {
  const file = openSync(path, 'r');
  try {
    let [pending, offset, number] = [Buffer.alloc(0), 0, 1];
    const block = Buffer.alloc(READ_BYTES);
    for (let read; (read = readSync(file, block)) > 0;) {
      pending = Buffer.concat([pending, block.subarray(0, read)]);
      for (let end; (end = pending.indexOf(NEWLINE) + 1) > 0; offset += end) {
        yield { bytes: pending.subarray(0, end), offset, number: number++ };
        pending = pending.subarray(end);
      }
    }
    // No crash leaves a whole record with another byte in place of its line end.
    const hasDamagedEnd = verifyChecksum(pending.subarray(0, -1)) === 'right';
    if (hasDamagedEnd || (number === 1 && pending.length > 0))
      yield { bytes: pending, offset, number };
  } finally {
    closeSync(file);
  }
}

/** Git and other tools may give a copy the line ends of Windows. */
export function trimLineEnd(bytes: Buffer): Buffer {
  if (bytes.at(-1) !== NEWLINE) return bytes;
  return bytes.subarray(0, bytes.at(-2) === RETURN ? -2 : -1);
}

/** Nothing for a line that is damaged. */
export function parseLine(bytes: Buffer, hasChecksum: boolean): object | undefined {
  if (hasChecksum && verifyChecksum(trimLineEnd(bytes)) !== 'right') return undefined;
  try {
    return Object(JSON.parse(bytes.toString())) as object;
  } catch {
    return undefined;
  }
}

export function encodeLine(value: object): Buffer {
  return Buffer.from(addChecksum(JSON.stringify(value)));
}

/** A ledger that is reused is stored as it was read, which spares writing its numbers. */
const READ_FROM = new WeakMap<Ledger, Buffer>();

export function noteLine(ledger: Ledger, line: Buffer, hasChecksum: boolean): void {
  // A copy, which does not hold on to the whole block.
  const copy = hasChecksum ? Buffer.from(line) : Buffer.from(addChecksum(line.toString().trim()));
  READ_FROM.set(ledger, copy);
}

export function ledgerLine(ledger: Ledger): Buffer {
  const line = READ_FROM.get(ledger) ?? encodeLine({ ledger });
  READ_FROM.delete(ledger);
  return line;
}
