import { type StageName, STAGES } from '@libs/cellfree';
import type { Unit } from './units.js';

export type Value = number | string | boolean;

export interface NumberRange {
  readonly min: number;
  readonly max: number;
  /** `min` itself is not allowed. */
  readonly above?: boolean;
  readonly whole?: boolean;
  readonly unit?: Unit;
  /** A bare number outside this range was probably meant in another unit. */
  readonly usual?: readonly [number, number];
}

/** Validation, help, the schema, axis labels, the form and the reference page all come from this. */
export interface Declaration {
  readonly label: string;
  readonly description: string;
  readonly aliases?: readonly string[];
  readonly number?: NumberRange;
  readonly choices?: readonly (string | boolean)[];
  /** The path of a user's file is a value too. */
  readonly takesFile?: boolean;
  /** So is any word of this form. */
  readonly pattern?: RegExp;
  /** Other words for some of the choices. */
  readonly synonyms?: Readonly<Record<string, Value>>;
  readonly default?: readonly Value[];
  /** Where there is no fixed default, what takes its place, in words. */
  readonly otherwise?: string;
}

export const whole = (min: number, max: number): NumberRange => ({ min, max, whole: true });

/** The values of the key that names the rule of a stage. */
export const rulesOf = (stage: StageName): Pick<Declaration, 'choices' | 'takesFile'> => ({
  choices: STAGES[stage].rules,
  takesFile: true,
});

export const YES_OR_NO = {
  choices: [true, false],
  synonyms: { yes: true, no: false, y: true, n: false, on: true, off: false, 1: true, 0: false },
};

/** The unit to print after a value or in an axis label. */
export function unitOf({ number }: Declaration): string | undefined {
  return number?.unit === 'share' ? undefined : number?.unit;
}

export function defaultText(declaration: Declaration): string {
  return declaration.default?.join(', ') ?? declaration.otherwise ?? '';
}
