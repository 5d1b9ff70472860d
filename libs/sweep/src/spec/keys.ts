import { didYouMean, InputError, plainWord, show } from '../input-error.js';
import { DECLARATIONS, type Key } from './declarations.js';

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

export function requireKey(word: string): Key {
  const key = findKey(word);
  if (key) return key;
  const hint = didYouMean(word, KEYS) || '; "cellfree run --help" lists the keys';
  throw new InputError(`unknown key ${show(word)}${hint}`, word.slice(0, 100));
}
