import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { countedOnce, type DropRange, type KeptDrops, type Ledger } from '@libs/sweep';
import { encodeLine, parseLine } from './lines.js';

/** A journal as it was when it was read. A run that rewrites it gives it another inode. */
export interface JournalFile {
  readonly path: string;
  /** Those of Windows do not fit into a number. */
  readonly inode: bigint;
  /** Otherwise it is of an earlier format, and its lines cannot be copied as they are. */
  readonly hasChecksums: boolean;
}

/** Where a line of kept drops lies, and which drops it holds. They stay on the disk until needed. */
export interface KeptLine extends DropRange {
  readonly file: JournalFile;
  readonly offset: number;
  readonly length: number;
}

/** By their first drop, and without those that add nothing. */
function neededLines(lines: readonly KeptLine[]): KeptLine[] {
  let reached = 0;
  return lines
    .toSorted((a, b) => a.from - b.from || b.to - a.to)
    .filter(({ to }) => reached < (reached = Math.max(reached, to)));
}

function readLine({ file: { path, inode }, offset, length }: KeptLine): Buffer {
  const file = openSync(path, 'r');
  try {
    if (fstatSync(file, { bigint: true }).ino !== inode)
      throw new Error(`${path} was rewritten by its run while it was read; try again`);
    const bytes = Buffer.alloc(length);
    readSync(file, bytes, 0, length, offset);
    return bytes;
  } finally {
    closeSync(file);
  }
}

function keptIn(line: KeptLine, key: string): KeptDrops {
  const { path, hasChecksums } = line.file;
  const parsed = parseLine(readLine(line), hasChecksums) as { kept: KeptDrops } | undefined;
  if (!parsed) {
    throw new Error(
      `${path} is damaged after byte ${line.offset}; run the sweep again, which computes those drops anew`,
    );
  }
  const { from, drops } = parsed.kept;
  return { key, from, drops };
}

/** The lines of one point, with their bytes in the present format. */
export function* copiedLines(
  key: string,
  lines: readonly KeptLine[],
): Generator<[KeptLine, Buffer]> {
  for (const line of neededLines(lines))
    yield [line, line.file.hasChecksums ? readLine(line) : encodeLine({ kept: keptIn(line, key) })];
}

/** The drops that a ledger counts, in order. */
export function readKeptDrops(
  { key, done }: Ledger,
  lines: readonly KeptLine[] = [],
): AsyncGenerator<KeptDrops> {
  function* runs(): Generator<KeptDrops> {
    for (const line of neededLines(lines)) yield keptIn(line, key);
  }
  return countedOnce(runs(), done);
}
