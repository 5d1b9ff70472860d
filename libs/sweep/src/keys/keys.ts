import { didYouMean, InputError, plainWord, show } from '@libs/common';
import type { Declaration } from './declaration.js';
import { type ParameterName, PARAMETERS } from './parameters.js';
import { type SettingName, SETTINGS } from './settings.js';

export type Key = ParameterName | SettingName;
export const DECLARATIONS: Readonly<Record<Key, Declaration>> = { ...PARAMETERS, ...SETTINGS };

/** Keys that hold keys of their own. */
export const SECTION_NAMES = ['options', 'schemeDigests', 'figure', 'shownIn'] as const;
export type SectionName = (typeof SECTION_NAMES)[number];

const KEYS = Object.keys(DECLARATIONS) as Key[];
const BY_SPELLING = new Map(
  KEYS.flatMap((key) =>
    [key, ...(DECLARATIONS[key].aliases ?? [])].map((word) => [plainWord(word), key] as const),
  ),
);

/** The key that a word means: in any case, in snake_case, or by an alias. */
export function findKey(word: string): Key | undefined {
  return BY_SPELLING.get(plainWord(word));
}

/** The section that a word such as `figure` or `figure.x` belongs to. */
export function findSection(word: string): SectionName | undefined {
  const plain = plainWord(word.split('.', 1)[0]);
  return SECTION_NAMES.find((name) => plainWord(name) === plain);
}

export function requireKey(word: string): Key {
  const key = findKey(word);
  if (key) return key;
  const hint =
    didYouMean(word, [...KEYS, ...SECTION_NAMES]) || '; "cellfree run --help" lists the keys';
  throw new InputError(`unknown key ${show(word)}${hint}`, word.slice(0, 100));
}
