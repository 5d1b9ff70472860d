import { isFileName, STAGE_NAMES, type StageName, STAGES } from '@libs/cellfree';
import { InputError, show } from '@libs/common';
import type { Sources } from '../input/entry.js';
import { isUserMeasure } from '../keys/means.js';
import { splitOption } from '../keys/options.js';
import type { Draft } from './spec.js';

/** The user's files in a sweep, each with the stages for which it is named. */
export function listNamedFiles(spec: Draft): Map<string, StageName[]> {
  const files = new Map<string, StageName[]>();
  for (const stage of STAGE_NAMES) {
    for (const name of [spec[STAGES[stage].parameter as keyof typeof spec] ?? []]
      .flat()
      .map(String)
      .filter(isFileName))
      files.set(name, [...(files.get(name) ?? []), stage]);
  }
  return files;
}

function warnOfOptions({ options = {} }: Draft, files: ReadonlyMap<string, StageName[]>): string[] {
  const keys = Object.keys(options);
  if (keys.length > 0 && files.size === 0)
    return ['options are for your own code, and this sweep has none'];
  return keys.flatMap((key) => {
    const { file, word } = splitOption(key);
    if (file)
      return files.has(file)
        ? []
        : `options.${key} has no effect, since the sweep does not use ${file}`;
    const isTaken = [...files].some(
      ([name, stages]) =>
        stages.some((stage) => stage !== 'measure') && !keys.includes(`${name}.${word}`),
    );
    return isTaken
      ? []
      : `options.${key} reaches no file; name the file, as in options.${[...files.keys()][0]}.${word}`;
  });
}

/** Gives each file its version, and checks the keys that go with files. */
export function applyUserFiles(given: Draft, sources: Sources, warnings: string[]): void {
  const files = listNamedFiles(given);
  const digests = [...files].map(([name, [stage]]) => {
    const digest = given.schemeDigests?.[name] ?? sources.schemeDigests?.get(name);
    if (digest) return [name, digest] as const;
    throw new InputError(
      `the version of ${show(name)} is not known, and a server never opens a file; send the sweep with "cellfree submit", give schemeDigests, or start the workers with one version of it in --allow`,
      STAGES[stage].parameter,
    );
  });
  given.schemeDigests = files.size > 0 ? Object.fromEntries(digests) : undefined;
  warnings.push(...warnOfOptions(given, files));

  const fileFor = (wanted: StageName): string | undefined =>
    [...files].find(([, stages]) => stages.includes(wanted))?.[0];
  if (fileFor('beams') && !given.processing) {
    throw new InputError(
      `processing must be given for the precoder ${fileFor('beams')}: centralised if its beams use the estimates of all APs, or local if each AP uses its own`,
      'processing',
    );
  }
  if (fileFor('simulate') && !given.csi && !sources.defaults?.csi) given.modelCsi ??= 'imperfect';
  if (files.size === 0 && isUserMeasure(given.precisionOf ?? '')) {
    throw new InputError(
      `precisionOf is ${given.precisionOf}, and the sweep has no file of yours that could measure it`,
      'precisionOf',
    );
  }
}
