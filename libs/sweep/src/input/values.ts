import { count, plainWord, show } from '../base/phrases.js';
import type { NumberRange, Value } from '../keys/declaration.js';
import { LIMITS } from '../keys/limits.js';
import { conversion } from '../keys/units.js';
import {
  checkedNumber,
  fail,
  type Field,
  plainText,
  type Quantity,
  rangeProblem,
  readQuantity,
  readValue,
  toBaseUnit,
} from './value.js';

/** The values of a parameter: one, a list, a range, or a list that holds ranges. */
export function readValues(raw: unknown, field: Field): Value[] {
  const range = field.declaration.number;
  if (typeof raw === 'string' && range?.whole && /^[1-9]\d{0,2} \d{3}$/.test(raw)) {
    const joined = raw.replace(' ', '');
    if (Number(joined) <= range.max)
      fail(field, `is ambiguous, got ${show(raw)}; write ${joined}, or a list with commas`);
  }
  if (Array.isArray(raw)) warnOfBareNumbers(raw, field);
  const values: Value[] = [];
  for (const item of Array.isArray(raw) ? (raw as unknown[]) : [raw]) {
    for (const value of readItem(item, field)) values.push(value);
    if (values.length > LIMITS.points) tooMany(field, values.length);
  }
  return values.length > 0 ? values : fail(field, 'is an empty list; give at least one value');
}

function warnOfBareNumbers(items: readonly unknown[], field: Field): void {
  const quantities = items.flatMap((item) => readQuantity(item) ?? []);
  const bare = quantities.find(({ amount, unit }) => unit === '' && amount !== 0);
  const base = field.declaration.number?.unit;
  if (bare && quantities.some((each) => toBaseUnit(each, field) !== each.amount)) {
    field.warn(
      `${field.key} has ${bare.amount} without a unit, which is read as ${base === 'share' ? 'a' : 'in'} ${base}; give each number its unit`,
    );
  }
}

function tooMany(field: Field, size: number): never {
  return fail(
    field,
    `has ${count(size)} values or more, and a sweep may have ${count(LIMITS.points)} points; use a larger step or fewer values`,
  );
}

function readItem(item: unknown, field: Field): Value[] {
  if (typeof item === 'string') return readText(item, field);
  const isRange = typeof item === 'object' && item !== null && !Array.isArray(item);
  return isRange ? readRangeObject(item, field) : [readValue(item, field)];
}

/** "20,40,60", "[20 40 60]", "20:20:200" or "100, 200 mW". */
function readText(raw: string, field: Field): Value[] {
  const text = plainText(raw)
    .replace(/^\[(.*)\]$/, '$1')
    .trim()
    .replace(/ ?: ?/g, ':');
  if (/^[\w.]*\(|\d ?[*^]/.test(text)) {
    fail(
      field,
      `takes no expression, got ${show(raw)}; write a number such as 20e6, a list such as 20, 40, or a range from:step:to`,
    );
  }
  refuseAmbiguousSeparator(text, field);
  const parts = text.split(/ ?[,;] ?|(?<=\d) (?=[\d.+-])/, LIMITS.points + 2);
  if (parts.length > 1 && parts.at(-1) === '') parts.pop();
  const unit = unitAtEnd(parts);
  if (unit && parts.length > 1 && toBaseUnit({ amount: 1, unit }, field) !== 1) {
    field.warn(
      `${field.key} is read with every number of ${show(text)} in ${unit}; to mix units, give each its own`,
    );
  }
  let size = 0;
  return parts.flatMap((part) => {
    const typed = unit && /\d$/.test(part) ? `${part} ${unit}` : part;
    const values = typed.includes(':') ? readRangeText(typed, field) : [readValue(typed, field)];
    return (size += values.length) > LIMITS.points ? tooMany(field, size) : values;
  });
}

/** A unit written once, after the last number, holds for all of them. */
function unitAtEnd(parts: readonly string[]): string {
  const units = parts.map((part) => readQuantity(part.split(':').at(-1))?.unit ?? '');
  return units.slice(0, -1).every((unit) => unit === '') ? units[units.length - 1] : '';
}

/** "0,5" may be a half or two values, and "1,500" one value or two. */
function refuseAmbiguousSeparator(text: string, field: Field): void {
  const range = field.declaration.number;
  if (!range) return;
  const pair = /(?:^|[:;] ?|, )(\d+),(\d+)(?=$|[:;]|, | ?[a-z%])/i.exec(text);
  const leadingZero = /\d[, ]0\d/.test(text);
  const isOneValue =
    pair &&
    (range.whole ? pair[2].length === 3 && !rangeProblem(Number(pair[1] + pair[2]), range) : true);
  const isList = field.commasSeparate && !(pair && pair[1] === '0' && range.above);
  if (leadingZero || (isOneValue && !isList)) {
    const fix = range.whole ? 'write one number without separators' : 'write decimals with a point';
    fail(field, `is ambiguous, got ${show(text)}; ${fix}, or a list with a space after each comma`);
  }
}

function readRangeText(text: string, field: Field): Value[] {
  const parts = text.split(':', 4);
  const unit = unitAtEnd(parts);
  const bounds = parts
    .map(readQuantity)
    .map((bound) => bound && { ...bound, unit: bound.unit || unit });
  const [from, step, to] =
    bounds.length === 2 ? [bounds[0], { amount: 1, unit }, bounds[1]] : bounds;
  if (!from || !step || !to || bounds.length > 3) return notARange(text, field);
  return expand({ from, step, to }, text, field);
}

function readRangeObject(raw: object, field: Field): Value[] {
  const given = new Map(
    Object.entries(raw).map(([key, value]) => [plainWord(key), value as unknown]),
  );
  const hasNoRepeat = given.size === Object.keys(raw).length;
  if (field.declaration.number?.whole && !given.has('step')) given.set('step', 1);
  const [from, step, to] = ['from', 'step', 'to'].map((key) => readQuantity(given.get(key)));
  if (!from || !step || !to || given.size !== 3 || !hasNoRepeat) return notARange(raw, field);
  return expand({ from, step, to }, raw, field);
}

function notARange(raw: unknown, field: Field): never {
  if (!field.declaration.number) readValue(raw, field);
  return fail(
    field,
    `has a range that cannot be read, got ${show(raw)}; write from:step:to, or { from: 20, to: 200, step: 20 }, with a point for decimals`,
  );
}

type Bounds = Record<'from' | 'step' | 'to', Quantity>;

/** Brings the bounds to one unit. A range in dBm keeps it, so that its steps are in dB. */
function inOneUnit(
  { from, step, to }: Bounds,
  raw: unknown,
  field: Field,
): { amounts: number[]; unit: string } {
  const bounds = [from, step, to];
  const base = field.declaration.number?.unit;
  const isLogarithmic = ({ unit }: Quantity): boolean =>
    conversion(base, unit)?.logarithmic === true;
  const units = bounds.map(({ unit }) => unit.toLowerCase());
  const stepFits = units[1] === units[0] || (isLogarithmic(from) && ['', 'db'].includes(units[1]));
  if (units[0] === units[2] && stepFits)
    return { amounts: bounds.map(({ amount }) => amount), unit: from.unit };
  const converts = bounds.some((bound) => toBaseUnit(bound, field) !== bound.amount);
  if (bounds.some(isLogarithmic) || (converts && units.includes(''))) {
    fail(field, `mixes units in its range, got ${show(raw)}; give from, step and to the same unit`);
  }
  return { amounts: bounds.map((bound) => toBaseUnit(bound, field)), unit: base ?? '' };
}

function expand(bounds: Bounds, raw: unknown, field: Field): Value[] {
  const range: NumberRange = field.declaration.number ?? notARange(raw, field);
  const { amounts, unit } = inOneUnit(bounds, raw, field);
  const [from, step, to] = amounts;
  const size = Math.floor((to - from) / step + 1e-9) + 1;
  // 20:200:20 is NumPy's order, not a range of one value.
  const mayBeOneValue = from === to && (typeof raw !== 'string' || step <= Math.abs(from));
  if (step === 0 || !(size >= (mayBeOneValue ? 1 : 2))) {
    fail(
      field,
      `has a range from ${from} to ${to} that a step of ${step} does not fit; the order is from:step:to, and a falling range needs a negative step`,
    );
  }
  if (size > LIMITS.points) tooMany(field, size);
  // 0.2 + 0.2 + 0.2 must be the very number that "0.6" is.
  const largest = Math.max(Math.abs(from), Math.abs(to), 1e-80);
  const decimals = 13 - Number(largest.toExponential().split('e')[1]);
  return Array.from({ length: size }, (_, i) => {
    const amount = Number((from + i * step).toFixed(Math.max(0, decimals)));
    return checkedNumber({ amount, unit }, field, range);
  });
}
