import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@libs/common';
import {
  type KeptSource,
  rateSource,
  type RateSource,
  type Results,
  RESULTS_VERSION,
  makeSweep,
} from '@libs/sweep';
import { JOURNAL } from './files.js';
import { checkFormat, type OnDamage, readJournal } from './journal-reader.js';
import { folderResults, keptSource } from './outputs.js';

export interface SavedSweep {
  readonly results: Results;
  readonly rates: RateSource;
  readonly kept: KeptSource;
}

/** Reads a result folder without changing it: from its journal, or else from results.json alone. */
export function readSaved(
  folder: string,
  onDamage: OnDamage = (message) => process.emitWarning(message),
): SavedSweep {
  const [journalPath, resultsPath] = [join(folder, JOURNAL), join(folder, 'results.json')];
  const journal = readJournal(journalPath, onDamage);
  if (journal) {
    const sweep = makeSweep(journal.header);
    const kept = keptSource(sweep, journal);
    return {
      results: folderResults(sweep, journal.ledgers),
      rates: rateSource(sweep, journal.ledgers, kept),
      kept,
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
  checkFormat(results.formatVersion, RESULTS_VERSION, resultsPath);
  const rates = (): never => {
    throw new InputError(`${folder} has no ${JOURNAL}, which holds the rates of the users`);
  };
  return { results, rates, kept: rates };
}
