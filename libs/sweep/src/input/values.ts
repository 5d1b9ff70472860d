import { isMap, LIMITS, show } from '@libs/common';
import type { Value } from '../keys/declaration.js';
import { type ParameterName, PARAMETERS } from '../keys/parameters.js';
import { converts } from '../keys/units.js';
import { readRangeCall, readRangeObject, readRangeText, tooMany } from './ranges.js';
import {
  fail,
  type Field,
  plainText,
  rangeProblem,
  readQuantity,
  readValue,
  toBaseUnit,
  unitAtEnd,
} from './value.js';

/** The values of a parameter: one, a list, a range, or a list that holds ranges. */
export function readValues(raw: unknown, field: Field): Value[] {
  const range = field.declaration.number;
  if (typeof raw === 'string' && range?.whole && /^[1-9]\d{0,2} \d{3}$/.test(raw)) {
    const joined = raw.replace(' ', '');
    if (Number(joined) <= range.max)
      fail(field, `is ambiguous, got ${show(raw)}; write ${joined}, or a list with commas`);
  }
  const items = Array.isArray(raw) ? withCallsJoined(flattened(raw)) : [raw];
  if (Array.isArray(raw)) warnOfBareNumbers(items, field);
  const values: Value[] = [];
  for (const item of items) {
    for (const value of readItem(item, field)) values.push(value);
    if (values.length > LIMITS.points) tooMany(field, values.length);
  }
  return values.length > 0 ? values : fail(field, 'is an empty list; give at least one value');
}

/** The stored values that text from a command line or a URL means, as in `--set`. */
export function readParameterValues(key: ParameterName, text: string): Value[] {
  return readValues(text, { key, declaration: PARAMETERS[key], commasSeparate: true, warn() {} });
}

/** A matrix of one row or of one column is a list. */
function flattened(items: readonly unknown[]): readonly unknown[] {
  const isThin = items.every(
    (item) => Array.isArray(item) && (item.length === 1 || items.length === 1),
  );
  return isThin ? items.flat() : items;
}

/** Inside brackets, YAML cuts "linspace(1, 2, 3)" at its commas. */
function withCallsJoined(items: readonly unknown[]): unknown[] {
  const joined: unknown[] = [];
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    const isCut = typeof item === 'string' && /space ?\([^)]{0,100}$/i.test(item);
    joined.push(isCut ? items.slice(i, (i += 2) + 1).join(', ') : item);
  }
  return joined;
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

function readItem(item: unknown, field: Field): Value[] {
  if (typeof item === 'string') return readText(item, field);
  return isMap(item) ? readRangeObject(item, field) : [readValue(item, field)];
}

/** "20,40,60", "[20 40 60]", "20:20:200" or "[100, 200] mW". */
function readText(raw: string, field: Field): Value[] {
  const [, inside = plainText(raw), unitOfList] =
    /^\[(.*)\] ?([^\]]{0,20})$/.exec(plainText(raw)) ?? [];
  const text = inside.trim().replace(/ ?: ?/g, ':');
  const called = readRangeCall(text, field);
  if (called) return called;
  if (/^[\w.]*\(|\d ?[*^]/.test(text)) {
    fail(
      field,
      `takes no expression, got ${show(raw)}; write a number such as 20e6, a list such as 20, 40, or a range such as 20:20:100 or linspace(20, 100, 5)`,
    );
  }
  const isYamlList = !!unitOfList && !/[; ]/.test(text);
  refuseAmbiguousSeparator(text, isYamlList ? { ...field, commasSeparate: true } : field);
  const parts = text.split(/ ?[,;] ?|(?<=\d) (?=[\d.+-])/, LIMITS.points + 2);
  if (parts.length > 1 && parts.at(-1) === '') parts.pop();
  const unit = unitOfList || unitAtEnd(parts);
  if (unit && !unitOfList && parts.length > 1 && converts(field.declaration.number?.unit, unit)) {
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
