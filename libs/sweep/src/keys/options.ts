import type { ParameterName } from './parameters.js';

/** A parameter of the user's code, as it is swept and set: `options.alpha`, or `options.mine.py.alpha`. */
export type OptionName = `options.${string}`;

/** All that can have several values in a sweep. */
export type SweptName = ParameterName | OptionName;

const PREFIX = 'options.';

/** From and to a key of `options`, which may start with the name of a file. */
export const optionName = (key: string): OptionName => `${PREFIX}${key}`;
export const optionKey = (name: OptionName): string => name.slice(PREFIX.length);

export function isOption(name: string): name is OptionName {
  return name.startsWith(PREFIX);
}

export function splitOption(key: string): { file?: string; word: string } {
  const dot = key.lastIndexOf('.');
  return { file: dot < 0 ? undefined : key.slice(0, dot), word: key.slice(dot + 1) };
}

/** The column of an option leaves out its file. */
export function columnName(name: SweptName): SweptName {
  return isOption(name) ? optionName(splitOption(optionKey(name)).word) : name;
}
