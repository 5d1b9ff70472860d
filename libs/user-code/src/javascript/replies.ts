import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { NamedArray, Stage } from '@libs/cellfree';
import { BadValue, flatten, isList, isRecord, showValue } from './arrays.js';

const MAX_MESSAGE = 1000;
const OUR_FOLDER = new URL('..', import.meta.url).href;

function readNames(result: Record<string, unknown>, output?: string): NamedArray[] {
  return Object.entries(result).flatMap(([name, value]) => {
    if (value === null || value === undefined) return [];
    return isRecord(value) && output === undefined
      ? readNames(value, name)
      : { ...flatten(name, value), output };
  });
}

/** For each form of result: what it must be, and its arrays if it is that. */
export const FORMS: Record<
  Stage['returns']['form'],
  { words: string; read: (result: unknown) => NamedArray[] }
> = {
  array: {
    words: 'numbers in rows of one length, or null',
    read: (result) => [flatten('', result)],
  },
  pair: {
    words: 'a list of two arrays',
    read(result) {
      if (!isList(result) || result.length !== 2) throw new BadValue(showValue(result));
      return Array.from(result, (each) => flatten('', each));
    },
  },
  names: {
    words: 'an object of numbers by name',
    read(result) {
      if (!isRecord(result)) throw new BadValue(showValue(result));
      return readNames(
        result instanceof Map ? (Object.fromEntries(result) as typeof result) : result,
      );
    },
  },
};

/**
 * The user's line and the error, then the stack without our frames or Node's. Paths start at the
 * file's folder, to be the same on every machine.
 */
export function explain(error: unknown, path: string): string {
  if (!(error instanceof Error)) return `${basename(path)}: it threw ${showValue(error)}`;
  const folder = join(dirname(path), '/');
  const lines = (error.stack ?? '')
    .split('\n')
    .filter((line) => !line.includes(OUR_FOLDER) && !/^\s+at (.*[( ])?node:/.test(line))
    .map((line) => line.slice(0, MAX_MESSAGE).replaceAll(pathToFileURL(folder).href, folder));
  const place = lines
    .map((line) => line.split(folder).at(1) ?? '')
    .map((rest) => /^(?!.*node_modules)(.+?:\d+)(:\d+\)?(, <anonymous>.*)?)?$/.exec(rest)?.[1])
    .find(Boolean);
  const message = error.message.split('\n')[0].slice(0, MAX_MESSAGE);
  return [`${place ?? basename(path)}: ${error.name}: ${message}`, ...lines]
    .join('\n')
    .replaceAll(folder, '')
    .trimEnd();
}
