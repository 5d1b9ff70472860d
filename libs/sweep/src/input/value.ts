import { count, didYouMean, InputError, plainWord, show } from '@libs/common';
import type { Declaration, NumberRange, Value } from '../keys/declaration.js';
import { conversion, RIVALS, spellingOf, spellingsOf } from '../keys/units.js';

/** The key whose value is being read. */
export interface Field {
  readonly key: string;
  readonly declaration: Declaration;
  /** On a command line a comma always separates values. In a file it may be a decimal comma. */
  readonly commasSeparate: boolean;
  readonly warn: (message: string) => void;
  /** Gathers the units of its numbers, with an empty one for a bare number. */
  readonly units?: Set<string>;
}

export interface Quantity {
  readonly amount: number;
  /** As it was typed; empty for a bare number. */
  readonly unit: string;
}

const QUANTITY = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*([^\d\s.,:+-].*)?$/i;
const GROUPED = /^[1-9]\d{0,2}([,_ '’])\d{3}(?:\1\d{3})*$/;
/** Such as 10.000, which is ten thousand in much of Europe. */
export const POINT_OR_THOUSANDS = /^[1-9]\d{0,2}\.\d{3}$/;
const LONGEST_VALUE = 100;

export function fail(field: Field, complaint: string): never {
  throw new InputError(`${field.key} ${complaint}`, field.key);
}

/** MATLAB has no null, and writes an empty matrix for it. */
export function isEmptyList(raw: unknown): boolean {
  return Array.isArray(raw) && raw.length === 0;
}

export function isNone(raw: unknown): boolean {
  return (
    raw === null ||
    isEmptyList(raw) ||
    (typeof raw === 'string' && /^(none|null|random)$/i.test(raw.trim()))
  );
}

/** Undoes what word processors do to minus signs and spaces. */
export function plainText(text: string): string {
  return text.replace(/[−–]/g, '-').replace(/\s+/g, ' ').trim();
}

export function readQuantity(raw: unknown): Quantity | undefined {
  if (typeof raw === 'number') return { amount: raw, unit: '' };
  if (typeof raw !== 'string' || raw.length > LONGEST_VALUE) return undefined;
  const text = plainText(raw);
  const match = QUANTITY.exec(
    GROUPED.test(text) && !text.includes(',') ? text.replace(/\D/g, '') : text,
  );
  return match ? { amount: Number(match[1]), unit: match.at(2) ?? '' } : undefined;
}

/** A unit written once, after the last number, holds for all of them. */
export function unitAtEnd(parts: readonly string[]): string {
  const units = parts.map((part) => readQuantity(part.split(':').at(-1))?.unit ?? '');
  return units.slice(0, -1).every((unit) => unit === '') ? units[units.length - 1] : '';
}

export function toBaseUnit({ amount, unit }: Quantity, field: Field): number {
  if (unit === '') return amount;
  const base = field.declaration.number?.unit;
  const known = conversion(base, unit);
  if (known) {
    checkCase({ amount, unit }, field);
    return known.toBase(amount);
  }
  if (/^%\s*\S/.test(unit))
    fail(field, `has ${show(unit)} after its value; a comment starts with #`);
  const fix = base ? `use ${spellingsOf(base).join(', ')} or a bare number` : 'give a bare number';
  return fail(field, `has no unit ${show(unit)}, got ${show(`${amount} ${unit}`)}; ${fix}`);
}

/** 1 MW may be either. 200 MW is out of range as megawatts, and so has one reading. */
function checkCase({ amount, unit }: Quantity, field: Field): void {
  const [rival, range] = [RIVALS.get(unit), field.declaration.number];
  if (!rival || !range || amount === 0) return;
  const [spelling, literal] = [spellingOf(range.unit, unit), amount * rival.factor];
  if (rangeProblem(literal, range))
    return field.warn(
      `${field.key} is read in ${spelling}, though ${unit} is ${rival.name}; write ${spelling}`,
    );
  fail(
    field,
    `is ambiguous, since ${amount} ${unit} may be ${rival.name} or a slip for ${spelling}; write ${amount} ${spelling}, or ${literal} ${range.unit}`,
  );
}

export function rangeProblem(
  value: number,
  { min, max, above, whole }: NumberRange,
): string | undefined {
  if (Number.isNaN(value)) return 'must be a number';
  if (above ? value <= min : value < min) return `must be ${above ? 'above' : 'at least'} ${min}`;
  if (value > max) return `must be at most ${count(max)}`;
  return whole && !Number.isInteger(value) ? 'must be a whole number' : undefined;
}

export function checkedNumber(quantity: Quantity, field: Field, range: NumberRange): number {
  const value = toBaseUnit(quantity, field) + 0; // −0 becomes 0
  field.units?.add(spellingOf(range.unit, quantity.unit) ?? '');
  const problem = rangeProblem(value, range);
  const typed = `${quantity.amount} ${quantity.unit}`.trim();
  if (problem) {
    const asPercent = range.unit === 'share' && value >= 1 && value <= 100;
    fail(field, `${problem}, got ${typed}${asPercent ? `; for percent, write ${value}%` : ''}`);
  }
  if (quantity.unit === '' && range.usual && (value < range.usual[0] || value > range.usual[1])) {
    const [unit, other] =
      range.unit === 'W' ? ['watts', 'mW'] : [range.unit, range.unit === 'Hz' ? 'MHz' : 'm'];
    field.warn(
      `${field.key} is in ${unit}, so ${value} means ${value} ${range.unit}; if you meant another unit, write it, as in "${value} ${other}"`,
    );
  }
  return value;
}

function findChoice(word: string, { choices = [], synonyms = {} }: Declaration): Value | undefined {
  const plain = plainWord(word);
  return (
    choices.find((choice) => plainWord(String(choice)) === plain) ??
    Object.entries(synonyms).find(([synonym]) => plainWord(synonym) === plain)?.[1]
  );
}

/** One number, with its unit if it has one, or one of the choices. */
export function readValue(raw: unknown, field: Field): Value {
  const { number, choices = [] } = field.declaration;
  const isScalar = typeof raw === 'string' || typeof raw === 'number' || typeof raw === 'boolean';
  const choice = isScalar ? findChoice(String(raw), field.declaration) : undefined;
  if (choice !== undefined) return choice;
  if (isScalar && field.declaration.pattern?.test(String(raw))) return String(raw);

  if (typeof raw === 'string' && number?.whole && POINT_OR_THOUSANDS.test(raw.trim())) {
    fail(field, `is ambiguous, got ${raw.trim()}; write a whole number without a point`);
  }
  const isGrouped = typeof raw === 'string' && number?.whole && GROUPED.test(raw.trim());
  const quantity = readQuantity(isGrouped ? raw.replace(/\D/g, '') : raw);
  if (number && quantity) return checkedNumber(quantity, field, number);

  const { pattern, takesFile } = field.declaration;
  const others = [
    number && 'a number',
    ...choices,
    takesFile && 'a file',
    pattern && 'a name of your own',
  ];
  const allowed = others
    .filter((each) => each !== undefined)
    .join(', ')
    .replace(/, ([^,]*)$/, ' or $1');
  let hint = '';
  if (typeof raw === 'string') {
    hint = /^\s*\d*,\d+/.test(raw)
      ? '; give one value, with a point for decimals'
      : choices.length > 0
        ? didYouMean(raw, choices.map(String))
        : '';
  } else if (Array.isArray(raw)) {
    hint = '; it takes one value, not a list';
  }
  return fail(
    field,
    `must be ${allowed}, got ${raw === null || raw === '' ? 'nothing' : show(raw)}${hint}`,
  );
}
