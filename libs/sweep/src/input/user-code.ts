import { USER_WORD } from '@libs/cellfree';
import { InputError, isMap, show } from '@libs/common';
import { isUserCodePath } from '@libs/user-code';
import type { Declaration, Value } from '../keys/declaration.js';
import { optionName, splitOption } from '../keys/options.js';
import { fail, type Field } from './value.js';
import { readValues } from './values.js';

type Members = Readonly<Record<string, unknown>>;

const LONGEST_TEXT = 200;
const MOST_OPTIONS = 100;
const ANY_NUMBER: Declaration = {
  label: 'Option',
  description: 'A parameter of your own code.',
  number: { min: -Number.MAX_VALUE, max: Number.MAX_VALUE },
};
const NUMBERS = /^\s*(?:(?:lin|log|geom)space ?\(|(?=[[\s+.−-]*\d)[-−+\d\s.,;:e[\]]+$)/i;

const isOneLine = (text: string): boolean =>
  text.length <= LONGEST_TEXT && !/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/u.test(text);

/** "a, b" and "[a, b]" are two items. A comma inside a call, as of linspace, separates none. */
export function itemsOfText(text: string): string[] {
  const items = text.replace(/^\s*\[(.*)\]\s*$/s, '$1').split(/,(?![^(),]*,?[^(),]*\))/);
  return items.map((item) => item.trim()).filter((item) => item !== '');
}

/** Whether the commas of this text are in the name of a file. No rule of ours has a slash. */
function isOneFile(text: string, key: string): boolean {
  const items = itemsOfText(text);
  if (!isUserCodePath(text) || items.slice(0, -1).some(isUserCodePath)) return false;
  return key === 'measures' || /[/\\]/.test(items[0]);
}

/** The rules of a stage as they were given: names of ours, and paths of the user's files. */
export function ruleItems(raw: unknown, key: string): unknown[] {
  if (Array.isArray(raw)) return raw;
  if (typeof raw !== 'string' || !/\.\w/.test(raw)) return [raw];
  return isOneFile(raw, key) ? [raw.trim()] : itemsOfText(raw);
}

/** A path is cut to its file's name. Whoever may open it has done so already. */
export function baseName(path: string): string {
  return path.replace(/^.*[/\\]/s, '').normalize();
}

export function readRules(raw: unknown, field: Field): Value[] {
  const items = ruleItems(raw, field.key);
  if (items.length === 0) return readValues(raw, field);
  return items.flatMap((item) => {
    if (typeof item !== 'string' || !/\.\w+$/.test(item)) return readValues(item, field);
    const name = baseName(item);
    if (isUserCodePath(name) && isOneLine(name)) return name;
    return fail(field, `takes a file that ends in .py, .m, .mjs or .js, got ${show(item)}`);
  });
}

export function readSchemeDigests(given: Members): Record<string, string> {
  for (const [name, digest] of Object.entries(given)) {
    if (!isUserCodePath(name) || typeof digest !== 'string' || !/^[0-9a-f]{64}$/.test(digest)) {
      throw new InputError(
        `schemeDigests takes the name of a file and 64 hexadecimal digits, got ${show(name)}: ${show(digest)}`,
        'schemeDigests',
      );
    }
  }
  return given as Record<string, string>;
}

/** In the order of their names, so that the order in a file changes no row. */
export function readOptions(given: Members): Record<string, Value[]> {
  const words = Object.keys(given).sort();
  if (words.length > MOST_OPTIONS)
    throw new InputError(
      `options has ${words.length} keys; the most is ${MOST_OPTIONS}`,
      'options',
    );
  return Object.fromEntries(words.map((word) => [word, readOption(word, given[word])]));
}

/** `{ mine.py: { alpha: 1 } }` is `{ mine.py.alpha: 1 }`. A file may be named by its path. */
export function flattenOptions(given: Members): Members {
  return Object.fromEntries(
    Object.entries(given).flatMap(([key, value]): [string, unknown][] => {
      const isFile = isUserCodePath(key) && !isUserCodePath(splitOption(key).file ?? '');
      if (!isFile) return [[splitOption(key).file ? baseName(key) : key, value]];
      if (!isMap(value))
        throw new InputError(
          `the options of ${show(key)} are keys with values, as in { alpha: 1 }, got ${show(value)}`,
          'options',
        );
      return Object.entries(value).map(([word, each]) => [`${baseName(key)}.${word}`, each]);
    }),
  );
}

function readOption(key: string, raw: unknown): Value[] {
  const { file, word } = splitOption(key);
  if (!USER_WORD.test(word) || (file !== undefined && !(isUserCodePath(file) && isOneLine(file)))) {
    throw new InputError(
      `the name of an option has up to 55 letters, digits and underscores, and starts with a letter, got ${show(key)}`,
      'options',
    );
  }
  const field = {
    key: optionName(key),
    declaration: ANY_NUMBER,
    commasSeparate: false,
    warn() {},
  };
  const items: unknown[] = Array.isArray(raw) ? raw : [raw];
  const isNumeric = (item: unknown): boolean =>
    typeof item === 'number' || isMap(item) || (typeof item === 'string' && NUMBERS.test(item));
  if (
    items.length === 0 ||
    items.some((item) => typeof item === 'string' && /space ?\([^)]*$/i.test(item))
  )
    return readValues(raw, field);
  return items.flatMap((item): Value[] => {
    if (isNumeric(item)) return readValues(item, field);
    if (typeof item === 'boolean') return [item];
    if (typeof item === 'string' && isOneLine(item))
      return [/^(true|false)$/i.test(item) ? item.toLowerCase() === 'true' : item];
    return fail(
      field,
      `takes numbers, true, false or short text, and sweeps a list, got ${show(item)}`,
    );
  });
}
