import type { ParameterName } from './parameters.js';

/** A parameter of one's own scheme, as it is swept, set and shown. */
export type OptionName = `options.${string}`;

/** All that can have several values in a sweep. */
export type SweptName = ParameterName | OptionName;

const PREFIX = 'options.';

/** With the prefix, it is still a name in MATLAB. */
export const OPTION_WORD = /^[A-Za-z]\w{0,54}$/;

export const optionName = (word: string): OptionName => `${PREFIX}${word}`;
export const optionWord = (name: OptionName): string => name.slice(PREFIX.length);

export function isOption(name: string): name is OptionName {
  return name.startsWith(PREFIX);
}
