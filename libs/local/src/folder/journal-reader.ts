import { existsSync, statSync } from 'node:fs';
import { InputError } from '@libs/common';
import {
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
} from '@libs/sweep';
import type { KeptLine } from './kept-lines.js';
import { readLines, noteLine, parseLine } from './lines.js';

/** What is known of some points, by their keys. */
export interface Work {
  readonly ledgers: Ledgers;
  readonly kept: ReadonlyMap<string, readonly KeptLine[]>;
}

export interface JournalContents extends Work {
  readonly path: string;
  readonly header: JournalHeader;
}

type Format1Line =
  { readonly network: number; readonly ledger: Format1Ledger } | { readonly kept: Format1Kept };

export function checkFormat(formatVersion: number, known: number, path: string): void {
  if (formatVersion > known) {
    throw new InputError(
      `${path} has format ${formatVersion}, from a newer release; upgrade cellfree-sweep to open it`,
    );
  }
}

/** In the present format, whatever the file's. Nothing if there is no journal at this path. */
export function readJournal(path: string): JournalContents | undefined {
  if (!existsSync(path)) return undefined;
  const inode = statSync(path).ino;
  const [first] = readLines(path);
  const stored = (first && parseLine(first.bytes)) as JournalHeader | undefined;
  if (!stored?.formatVersion) return undefined;
  checkFormat(stored.formatVersion, FORMAT_VERSION, path);
  const format1 =
    stored.formatVersion === 1 ? new Format1(stored.spec, stored.numerics) : undefined;
  const file = { path, inode, isFormat1: format1 !== undefined };

  const ledgers = new Map<string, Ledger>();
  const kept = new Map<string, KeptLine[]>();
  for (const { bytes, offset } of readLines(path)) {
    const parsed = parseLine(bytes) ?? {};
    for (const line of format1 ? upgradedLines(parsed, format1) : [parsed as JournalLine]) {
      if ('ledger' in line) {
        // A point's ledgers only grow, but in format 1 several points could have one key.
        const { key, summary } = line.ledger;
        if (summary.drops > (ledgers.get(key)?.summary.drops ?? 0)) ledgers.set(key, line.ledger);
        if (!format1) noteLine(line.ledger, bytes);
      } else if ('kept' in line) {
        const place = { ...rangeOfKept(line.kept), file, offset, length: bytes.length };
        if (!kept.get(line.kept.key)?.push(place)) kept.set(line.kept.key, [place]);
      }
    }
  }
  const header = { ...stored, formatVersion: FORMAT_VERSION, spec: upgradedSpec(stored.spec) };
  return { path, header, ledgers, kept };
}

function upgradedLines(parsed: object, format1: Format1): JournalLine[] {
  const line = parsed as Format1Line;
  if ('kept' in line) return [{ kept: format1.kept(line.kept) }];
  return 'ledger' in line
    ? format1.ledgers(line.network, line.ledger).map((ledger) => ({ ledger }))
    : [];
}
