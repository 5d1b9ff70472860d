import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, type KeptDrops, planSweep, type Results } from '@libs/sweep';
import { JOURNAL } from './files.js';
import { checkFormat, keptDropsOf, readJournal } from './journal-reader.js';
import { journalResults } from './outputs.js';

export interface SavedSweep {
  readonly results: Results;
  readonly kept: (point: number) => Iterable<KeptDrops>;
}

/** Reads a result folder without changing it: from its journal, or else from results.json alone. */
export function readSaved(folder: string): SavedSweep {
  const [journalPath, resultsPath] = [join(folder, JOURNAL), join(folder, 'results.json')];
  const journal = existsSync(journalPath) ? readJournal(journalPath) : undefined;
  if (journal) {
    return {
      results: journalResults(journal, planSweep(journal.header.spec)),
      kept: (point) => keptDropsOf(journal, point),
    };
  }
  let results: Results | undefined;
  try {
    results = JSON.parse(readFileSync(resultsPath, 'utf8')) as Results;
  } catch {
    // Reported below, like any other folder that is not ours.
  }
  if (!results?.formatVersion || !Array.isArray(results.points)) {
    throw new InputError(
      `${folder} holds no results; name the folder that has results.json in it, such as results/paper/ee-vs-aps`,
    );
  }
  checkFormat(results.formatVersion, resultsPath);
  const kept = (): never => {
    throw new InputError(`${folder} has no ${JOURNAL}, which holds the kept drops`);
  };
  return { results, kept };
}
