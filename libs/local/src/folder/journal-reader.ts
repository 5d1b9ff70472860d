import { closeSync, openSync, readSync } from 'node:fs';
import {
  counts,
  FORMAT_VERSION,
  InputError,
  type JournalHeader,
  type JournalLine,
  type KeptDrops,
  type Ledger,
  planSweep,
} from '@libs/sweep';

/** Where a line of kept drops lies in the file, and what it holds. */
export interface KeptLine {
  readonly point: number;
  readonly from: number;
  readonly to: number;
  readonly offset: number;
  readonly length: number;
}

export interface JournalContents {
  readonly path: string;
  readonly header: JournalHeader;
  readonly ledgers: Map<number, Ledger>;
  readonly kept: KeptLine[];
}

const READ_BYTES = 1 << 20;
const NEWLINE = 10;

/** Whole lines only: one that a crash cut short is as if never written. */
function* linesOf(path: string): Generator<{ bytes: Buffer; offset: number }> {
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

function parseLine(bytes: Buffer): object | undefined {
  try {
    return Object(JSON.parse(bytes.toString())) as object;
  } catch {
    return undefined;
  }
}

export function checkFormat(formatVersion: number, path: string): void {
  if (formatVersion > FORMAT_VERSION) {
    throw new InputError(
      `${path} has format ${formatVersion}, from a newer release; upgrade cellfree-sweep to open it`,
    );
  }
}

/** Nothing if the file is not a journal. */
export function readJournal(path: string): JournalContents | undefined {
  let header: JournalHeader | undefined;
  const ledgers = new Map<number, Ledger>();
  const kept: KeptLine[] = [];
  for (const { bytes, offset } of linesOf(path)) {
    const line = parseLine(bytes) as JournalHeader | JournalLine | undefined;
    if (!header) {
      if (!line || !('formatVersion' in line)) return undefined;
      checkFormat(line.formatVersion, path);
      header = line;
    } else if (line && 'ledger' in line) {
      ledgers.set(line.network, line.ledger);
    } else if (line && 'kept' in line) {
      kept.push(keptLine(line.kept, offset, bytes.length));
    }
  }
  return header && consistent({ path, header, ledgers, kept });
}

export function keptLine(
  { point, from, drops }: KeptDrops,
  offset: number,
  length: number,
): KeptLine {
  return { point, from, to: from + drops.length, offset, length };
}

/** Leaves out kept drops that no ledger counts, and networks whose kept drops are not all there. */
function consistent(contents: JournalContents): JournalContents {
  const { header, ledgers } = contents;
  if (!header.spec.keepDrops) return contents;
  const byPoint = new Map<number, KeptLine[]>();
  for (const line of contents.kept) {
    if (!byPoint.get(line.point)?.push(line)) byPoint.set(line.point, [line]);
  }
  const kept = planSweep(header.spec).networks.flatMap((points, network) => {
    const ledger = ledgers.get(network);
    if (!ledger) return [];
    const lines = points.map(
      (point, member) => byPoint.get(point)?.filter((line) => counts(ledger, member, line)) ?? [],
    );
    const isWhole = lines.every(
      (own, member) =>
        own.reduce((sum, { from, to }) => sum + to - from, 0) === ledger.summaries[member].drops,
    );
    if (!isWhole) ledgers.delete(network);
    return isWhole ? lines.flat() : [];
  });
  return { ...contents, kept };
}

/** The bytes of these lines, in the order given. */
export function* readKeptLines(
  path: string,
  lines: readonly KeptLine[],
): Generator<[KeptLine, Buffer]> {
  if (lines.length === 0) return;
  const file = openSync(path, 'r');
  try {
    for (const line of lines) {
      const bytes = Buffer.alloc(line.length);
      readSync(file, bytes, 0, line.length, line.offset);
      yield [line, bytes];
    }
  } finally {
    closeSync(file);
  }
}

/** By point, then by drop: of one point, or of all. */
export function* keptDropsOf(
  { path, kept }: Pick<JournalContents, 'path' | 'kept'>,
  point?: number,
): Generator<KeptDrops> {
  const lines = kept
    .filter((line) => point === undefined || line.point === point)
    .sort((a, b) => a.point - b.point || a.from - b.from);
  for (const [, bytes] of readKeptLines(path, lines))
    yield (parseLine(bytes) as { kept: KeptDrops }).kept;
}
