import { LRUCache } from 'lru-cache';
import { fileAt, type FileName, type Point, STAGE_NAMES, type StageName } from '@libs/cellfree';
import type { Value } from '../keys/declaration.js';
import { type OptionName, optionName, splitOption } from '../keys/options.js';
import type { Spec } from '../spec/spec.js';

/** A function of the user's that a point calls. */
export interface Call {
  readonly stage: StageName;
  readonly file: FileName;
}

/** In the order of the stages. */
export function listCalls(point: Point): Call[] {
  const calls: Call[] = [];
  for (const stage of STAGE_NAMES) {
    const file = fileAt(point, stage);
    if (file) calls.push({ stage, file });
  }
  return calls;
}

export function hasUserCode(point: Point): boolean {
  return STAGE_NAMES.some((stage) => fileAt(point, stage));
}

/** Text that is the same for points of a sweep whose functions get the same options. */
export function describeCalls(point: Point): string {
  return listCalls(point).reduce((text, { stage, file }) => `${text}${stage}/${file}/`, '');
}

/** The names that an option with one word may have: that for all files, and that for each. */
interface Names {
  readonly common: OptionName;
  readonly own: LRUCache<FileName, OptionName>;
}

/** Joining a name and hashing it costs many times the look-up, which every point does for every option. */
const NAMES = new LRUCache<string, Names>({
  max: 1000,
  memoMethod: (wordOrName) => {
    const { word } = splitOption(wordOrName);
    const memoMethod = (file: FileName): OptionName => optionName(`${file}.${word}`);
    return { common: optionName(word), own: new LRUCache({ max: 100, memoMethod }) };
  },
});

function chooseOption(point: Point, { stage, file }: Call, names: Names): OptionName | undefined {
  const own = names.own.memo(file);
  if (own in point) return own;
  return names.common in point && stage !== 'measure' ? names.common : undefined;
}

/** Which of a point's options a function gets under this word: its file's own, or else that for all. */
export function findOption(point: Point, call: Call, word: string): OptionName | undefined {
  return chooseOption(point, call, NAMES.memo(word));
}

/** The options with the word of this one that the functions of a point get. */
export function listOptionsLike(
  point: Point,
  name: OptionName,
  calls = listCalls(point),
): OptionName[] {
  const [names, used]: [Names, OptionName[]] = [NAMES.memo(name), []];
  for (const call of calls) {
    const option = chooseOption(point, call, names);
    if (option && !used.includes(option)) used.push(option);
  }
  return used;
}

export function optionValue(point: Point, name: OptionName): Value {
  return (point as unknown as Record<OptionName, Value>)[name];
}

/** The versions of the files that a point calls, in order and each once. */
export function listDigests(
  point: Point,
  { schemeDigests }: Pick<Spec, 'schemeDigests'>,
): string[] {
  if (!schemeDigests) return [];
  return [...new Set(listCalls(point).map(({ file }) => schemeDigests[file]))].sort();
}
