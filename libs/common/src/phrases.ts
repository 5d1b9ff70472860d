import { closest, distance } from 'fastest-levenshtein';

const LONGEST_SHOWN = 60;

/** A user's value as a message quotes it: short, and with no control characters. */
export function show(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing');
  const safe = text.replace(/\p{Cc}/gu, '?');
  return safe.length > LONGEST_SHOWN ? `${safe.slice(0, LONGEST_SHOWN)}…` : safe;
}

export function count(value: number): string {
  return value.toLocaleString('en-US');
}

/** As in "1 point" and "1,200 points". */
export function counted(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
}

/** A word without the differences of case and separators that do not change its meaning. */
export function plainWord(word: string): string {
  return word.toLowerCase().replace(/[\s_-]/g, '');
}

/** The option that was probably meant, if one is near. */
export function nearest(word: string, options: readonly string[]): string | undefined {
  const typed = plainWord(word.slice(0, LONGEST_SHOWN));
  const plain = options.map(plainWord);
  const best = closest(typed, plain);
  const isNear =
    distance(typed, best) <=
    Math.max(1, Math.floor((typed.length + 1) / 3), typed.length > 3 ? 2 : 0);
  const index = isNear
    ? plain.indexOf(best)
    : plain.findIndex((option) => typed.length > 3 && option.startsWith(typed));
  return index < 0 ? undefined : options[index];
}

export function didYouMean(word: string, options: readonly string[]): string {
  const option = nearest(word, options);
  return option ? `; did you mean ${option}?` : '';
}
