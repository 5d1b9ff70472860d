import { dirname, join } from 'node:path';
import { NUMERICS_VERSION } from '@libs/cellfree';
import { count, counted, InputError } from '@libs/common';
import {
  listCaveats,
  planSweep,
  progressOfSweep,
  type Results,
  type Shard,
  shardText,
  makeSweep,
  unionOfSpecs,
} from '@libs/sweep';
import { FailureLog } from './failure-log.js';
import { JOURNAL } from './folder/files.js';
import { type JournalContents, readJournal } from './folder/journal-reader.js';
import { writeOutputs } from './folder/outputs.js';
import { type FolderOptions, ResultFolder } from './folder/result-folder.js';

const MOST_SHARDS_NAMED = 20;

/** Joins shards, or sweeps with other points, into one result folder. It only reads the others. */
export async function mergeFolders(
  folders: readonly string[],
  out: string,
  options: FolderOptions,
): Promise<Results> {
  const warn = (message: string): void => options.onWarning?.(message);
  const merged = readAll(folders, warn);
  const spec = unionOfSpecs(
    merged.map(({ path, header }) => ({ source: dirname(path), spec: header.spec })),
  );
  for (const key of ['keepDrops', 'rateCdf'] as const) {
    if (!spec[key] && merged.some(({ header }) => header.spec[key]))
      warn(`only some of the folders have ${key}, so the merged one does not`);
  }
  const folder = await ResultFolder.open(
    out,
    { spec, plan: planSweep(spec) },
    { ...options, merged },
  );
  try {
    const { sweep, journal, completion } = folder;
    const failures = new FailureLog(sweep, warn);
    failures.note(journal.ledgers.values());
    failures.close();
    listCaveats(sweep, journal.ledgers).forEach(warn);
    if (!completion.isFinished) {
      shardWarnings(merged).forEach(warn);
      warn(
        `the results are partial, with ${count(completion.done)} of ${counted(completion.total, 'drop')}; merge again when the rest is there, or compute it with "cellfree run ${join(out, 'spec.yaml')} --out ${out}"`,
      );
    }
    return await writeOutputs(folder, { dropsFound: completion.done, dropsComputed: 0 });
  } finally {
    folder.close();
  }
}

/** A shard that never started has no journal, and must not keep the others from being merged. */
function readAll(folders: readonly string[], warn: (message: string) => void): JournalContents[] {
  const journals = folders.map((folder) => readJournal(join(folder, JOURNAL), warn));
  const lacking = (folder: string): string => `${folder} is no result folder: it has no ${JOURNAL}`;
  if (journals.every((journal) => !journal)) throw new InputError(lacking(folders[0]));
  return journals.flatMap((journal, i) => {
    if (!journal) warn(`${lacking(folders[i])}, and is left out`);
    if (journal && journal.header.numerics !== NUMERICS_VERSION) {
      throw new InputError(
        `${folders[i]} was computed with numerics ${journal.header.numerics}, and this release has ${NUMERICS_VERSION}; run it again`,
      );
    }
    return journal ?? [];
  });
}

function shardWarnings(journals: readonly JournalContents[]): string[] {
  const finished = new Map<string, boolean>();
  for (const { header, ledgers } of journals) {
    if (!header.shard) continue;
    const name = shardText(header.shard);
    finished.set(
      name,
      finished.get(name) || progressOfSweep(makeSweep(header), ledgers).isFinished,
    );
  }
  const sizes = new Set(journals.flatMap(({ header }) => header.shard?.of ?? []));
  const all = [...sizes].flatMap((of) =>
    Array.from({ length: of }, (_, i): Shard => ({ index: i + 1, of })).map(shardText),
  );
  const say = (names: string[], what: string): string[] => {
    const more =
      names.length > MOST_SHARDS_NAMED ? ` and ${names.length - MOST_SHARDS_NAMED} more` : '';
    const list = `${names.slice(0, MOST_SHARDS_NAMED).join(', ')}${more}`;
    return names.length === 0
      ? []
      : [names.length === 1 ? `shard ${list} is ${what}` : `shards ${list} are ${what}`];
  };
  return [
    ...say(
      all.filter((name) => !finished.has(name)),
      'missing',
    ),
    ...say(
      all.filter((name) => finished.get(name) === false),
      'not finished',
    ),
  ];
}
