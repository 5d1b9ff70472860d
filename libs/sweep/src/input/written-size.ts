import { count, InputError } from '@libs/common';
import type { Entry } from './entry.js';

/** Well above what the largest sweep needs, and far below what would keep a server for long. */
const MOST_VALUES = 300_000;
export const MOST_DEPTH = 20;
export const TOO_DEEP = 'lists are nested too deeply for a sweep';

function tooManyValues(source: string): InputError {
  return new InputError(
    `${source} has over ${count(MOST_VALUES)} values or lines, more than any sweep within the limits; use a range`,
  );
}

function occursOver(mark: RegExp, text: string, most: number): boolean {
  let found = 0;
  while (mark.test(text)) if (++found > most) return true;
  return false;
}

/** Before text is parsed. Its other marks cost the parser time too, so they have a limit. */
export function refuseHugeText(text: string, source: string): void {
  const marks = /[,:[{*&!?#\n\\]|-(?=\s)/g;
  if (occursOver(/,/g, text, MOST_VALUES) || occursOver(marks, text, MOST_VALUES + 1e5))
    throw tooManyValues(source);
  if (/(?:[[{]\s*|- +){100}/.test(text)) throw new InputError(`${source}: ${TOO_DEEP}`);
}

/** Each of these may be a fault that the YAML parser stops to describe. */
export function refuseHugeYaml(text: string, source: string): void {
  if (occursOver(/["'\]}]/g, text, MOST_VALUES)) throw tooManyValues(source);
}

/** The same limits for values that come from anywhere, an object of the library's caller too. */
export function refuseHugeEntries(entries: readonly Entry[]): void {
  let values = 0;
  const walk = (value: unknown, depth: number): void => {
    if (depth > MOST_DEPTH) throw new InputError(TOO_DEEP);
    const isList = Array.isArray(value) || ArrayBuffer.isView(value);
    const size = isList ? (value as unknown[]).length : 0;
    const inside =
      typeof value === 'object' && value !== null && size <= MOST_VALUES
        ? Object.values(value)
        : [];
    values += inside.length === 0 ? Math.max(1, size) : Math.max(0, size - inside.length);
    if (values > MOST_VALUES) throw tooManyValues('the sweep');
    for (const each of inside) walk(each, depth + 1);
  };
  for (const { value } of entries) walk(value, 0);
}
