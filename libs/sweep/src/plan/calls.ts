import { fileAt, type FileName, type Point, STAGE_NAMES, type StageName } from '@libs/cellfree';
import type { Value } from '../keys/declaration.js';
import { optionKey, type OptionName, optionName, splitOption } from '../keys/options.js';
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

/** Which of a point's options a function gets under this word: its file's own, or else that for all. */
export function findOption(
  point: Point,
  { stage, file }: Call,
  word: string,
): OptionName | undefined {
  const [own, common] = [optionName(`${file}.${word}`), optionName(word)];
  if (own in point) return own;
  return common in point && stage !== 'measure' ? common : undefined;
}

/** The options with the word of this one that the functions of a point get. */
export function listOptionsLike(point: Point, name: OptionName): OptionName[] {
  const { word } = splitOption(optionKey(name));
  return [...new Set(listCalls(point).flatMap((call) => findOption(point, call, word) ?? []))];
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
