import { existsSync, statSync } from 'node:fs';
import { count, InputError } from '@libs/common';
import {
  covers,
  FIRST_FORMAT_WITH_CHECKSUMS,
  Format1,
  type Format1Kept,
  type Format1Ledger,
  FORMAT_VERSION,
  type JournalHeader,
  type JournalLine,
  type Ledger,
  type Ledgers,
  rangeOfKept,
  upgradedSpec,
  verifyChecksum,
} from '@libs/sweep';
import type { KeptLine } from './kept-lines.js';
import { noteLine, parseLine, readLines, trimLineEnd } from './lines.js';

/** What is known of some points, by their keys. */
export interface Work {
  readonly ledgers: Ledgers;
  readonly kept: ReadonlyMap<string, readonly KeptLine[]>;
}

export interface JournalContents extends Work {
  readonly path: string;
  readonly header: JournalHeader;
}

export type OnDamage = (message: string) => void;

type Format1Line =
  { readonly network: number; readonly ledger: Format1Ledger } | { readonly kept: Format1Kept };

const MOST_LINES_NAMED = 5;

export class DamagedHeader extends InputError {
  constructor(path: string) {
    super(
      `${path}: line 1, which names the sweep, is damaged; run the sweep in that folder with --force, which keeps a copy and reuses each record that has a right checksum`,
    );
  }
}

export function checkFormat(formatVersion: number, known: number, path: string): void {
  if (formatVersion > known) {
    throw new InputError(
      `${path} has format ${formatVersion}, from a newer release; upgrade cellfree-sweep to open it`,
    );
  }
}

/**
 * In the present format, whatever the file's, and without its damaged records. Nothing if there is
 * no journal at this path.
 */
export function readJournal(path: string, onDamage?: OnDamage): JournalContents | undefined {
  const stored = existsSync(path) ? readHeader(path) : undefined;
  if (!stored) return undefined;
  const header = { ...stored, formatVersion: FORMAT_VERSION, spec: upgradedSpec(stored.spec) };
  return { path, header, ...readRecords(path, stored, onDamage) };
}

/** A record names its point by a key, so one with a checksum holds whatever the header said. */
export function salvageJournal(
  path: string,
  header: JournalHeader,
  onDamage?: OnDamage,
): JournalContents {
  return { path, header, ...readRecords(path, header, onDamage) };
}

function readHeader(path: string): JournalHeader | undefined {
  const [first] = readLines(path);
  if (!first) return undefined;
  const checksum = verifyChecksum(trimLineEnd(first.bytes));
  const parsed: Partial<JournalHeader> & { check?: string } = parseLine(first.bytes, false) ?? {};
  const { formatVersion, spec } = parsed;
  if (checksum === 'wrong' || !formatVersion) throw new DamagedHeader(path);
  checkFormat(formatVersion, FORMAT_VERSION, path);
  if (!spec || (checksum === 'absent' && formatVersion >= FIRST_FORMAT_WITH_CHECKSUMS))
    throw new DamagedHeader(path);
  delete parsed.check;
  return parsed as JournalHeader;
}

function readRecords(path: string, header: JournalHeader, onDamage?: OnDamage): Work {
  const { formatVersion, spec, numerics } = header;
  const format1 = formatVersion === 1 ? new Format1(spec, numerics) : undefined;
  const hasChecksums = formatVersion >= FIRST_FORMAT_WITH_CHECKSUMS;
  const file = { path, inode: statSync(path, { bigint: true }).ino, hasChecksums };

  const ledgers = new Map<string, Ledger>();
  const kept = new Map<string, KeptLine[]>();
  const damaged: number[] = [];
  for (const { bytes, offset, number } of readLines(path)) {
    if (number === 1) continue;
    const records = toRecords(parseLine(bytes, hasChecksums), format1);
    if (!records) damaged.push(number);
    for (const record of records ?? []) {
      if ('kept' in record) {
        const place = { ...rangeOfKept(record.kept), file, offset, length: bytes.length };
        if (!kept.get(record.kept.key)?.push(place)) kept.set(record.kept.key, [place]);
        continue;
      }
      const { key, summary, done } = record.ledger;
      // A point whose kept drops were damaged goes on from its last ledger without them.
      if (damaged.length > 0 && spec.keepDrops && !covers(kept.get(key) ?? [], done)) continue;
      // A point's ledgers only grow, but in format 1 several points could have one key.
      if (summary.drops > (ledgers.get(key)?.summary.drops ?? 0)) ledgers.set(key, record.ledger);
      if (!format1) noteLine(record.ledger, bytes, hasChecksums);
    }
  }
  if (damaged.length > 0) onDamage?.(describeDamage(path, damaged));
  return { ledgers, kept };
}

/** Nothing for a damaged line. Without a checksum, only its form can show that. */
function toRecords(parsed: object | undefined, format1?: Format1): JournalLine[] | undefined {
  if (!parsed) return undefined;
  try {
    const records = format1 ? upgradeLine(parsed as Format1Line, format1) : [parsed as JournalLine];
    return records.every(isWellFormed) ? records : undefined;
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

function isWellFormed(record: JournalLine): boolean {
  if ('kept' in record) return rangeOfKept(record.kept).to >= 0;
  const { done, summary } = record.ledger;
  return done.reduce((size, { from, to }) => size + to - from, 0) === summary.drops;
}

function upgradeLine(line: Format1Line, format1: Format1): JournalLine[] {
  if ('kept' in line) return [{ kept: format1.kept(line.kept) }];
  return format1.ledgers(line.network, line.ledger).map((ledger) => ({ ledger }));
}

function describeDamage(path: string, lines: readonly number[]): string {
  const more = lines.length - MOST_LINES_NAMED;
  const list =
    lines.slice(0, MOST_LINES_NAMED).join(', ') + (more > 0 ? ` and ${count(more)} more` : '');
  const named = lines.length === 1 ? `line ${list} is` : `lines ${list} are`;
  return `${path}: ${named} damaged and left out; a run of the sweep computes the missing drops again`;
}
