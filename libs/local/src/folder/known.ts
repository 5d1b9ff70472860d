import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@libs/common';
import {
  covers,
  goalOf,
  goalOfKey,
  holds,
  keyOf,
  type Ledger,
  type KnownDrops,
  type Sweep,
  makeSweep,
  reuse,
  hasOnlyFailed,
} from '@libs/sweep';
import { JOURNAL } from './files.js';
import {
  DamagedHeader,
  type JournalContents,
  type OnDamage,
  readJournal,
  type Work,
} from './journal-reader.js';
import type { KeptLine } from './kept-lines.js';

/** A journal to take drops from. See `KnownDrops` for `isOwn`. */
export interface Source extends JournalContents {
  readonly isOwn?: boolean;
}

export interface Gathered extends Work {
  /** The sources that gave any. */
  readonly sources: readonly Source[];
}

const EARLIER = /^earlier-\d+$/;

function isKept({ kept }: Work, ledger: Ledger): boolean {
  const lines = kept.get(ledger.key);
  return lines !== undefined && covers(lines, ledger.done);
}

/** All that the sources know of the sweep's points, as far as it may take it. */
export function gather(
  sweep: Sweep,
  sources: readonly Source[],
  stillHolds: (ledger: Ledger) => boolean = () => true,
): Gathered {
  const ledgers = new Map<string, Ledger>();
  const kept = new Map<string, KeptLine[]>();
  const used = new Set<Source>();
  for (const point of sweep.plan.groups.flat()) {
    const [key, wants] = [keyOf(sweep, point), goalOf(sweep, point)];
    const offers: (KnownDrops & { source: Source })[] = [];
    for (const source of sources) {
      const ledger = source.ledgers.get(key);
      if (ledger && stillHolds(ledger))
        offers.push({ ledger, isKept: isKept(source, ledger), isOwn: source.isOwn, source });
    }
    const taken = reuse(offers, wants);
    if (!taken) continue;
    ledgers.set(key, taken.ledger);
    for (const { source } of taken.from) used.add(source);
    if (wants.keepDrops)
      kept.set(
        key,
        taken.from.flatMap(({ source }) => source.kept.get(key) ?? []),
      );
  }
  return { ledgers, kept, sources: sources.filter((source) => used.has(source)) };
}

/** The journal without the points at which the user's code has only failed, so that they are tried again. */
export function withoutBroken(journal: JournalContents): JournalContents {
  if (!journal.header.spec.schemeDigests) return journal;
  const sweep = makeSweep(journal.header);
  const ledgers = [...journal.ledgers].filter(
    ([key, ledger]) => !hasOnlyFailed(ledger, goalOfKey(sweep, key)),
  );
  if (ledgers.length === journal.ledgers.size) return journal;
  return {
    ...journal,
    header: { ...journal.header, remoteId: undefined },
    ledgers: new Map(ledgers),
  };
}

/** Whether each point of some work is held, in full, by one of the others. */
export function isHeld(work: Work, others: readonly Work[]): boolean {
  const offerOf = (from: Work, ledger: Ledger): KnownDrops => ({
    ledger,
    isKept: isKept(from, ledger),
  });
  return [...work.ledgers].every(([key, own]) =>
    others.some((other) => {
      const ledger = other.ledgers.get(key);
      return ledger && holds(offerOf(other, ledger), offerOf(work, own));
    }),
  );
}

/** The folders in which a result folder has set earlier sweeps aside. */
export function earlierFolders(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => EARLIER.test(name)).map((name) => join(folder, name));
}

export function nextEarlierFolder(folder: string): string {
  for (let number = 1; ; number++) {
    const path = join(folder, `earlier-${number}`);
    if (!existsSync(join(path, JOURNAL))) return path;
  }
}

/** The journals in these folders. One that cannot be read only means more to compute. */
export function journalsIn(folders: readonly string[], onDamage: OnDamage): JournalContents[] {
  return folders.flatMap((folder) => {
    try {
      return readJournal(join(folder, JOURNAL), onDamage) ?? [];
    } catch (error) {
      if (error instanceof DamagedHeader) onDamage(error.message);
      if (error instanceof InputError || (error as NodeJS.ErrnoException).code) return [];
      throw error;
    }
  });
}
