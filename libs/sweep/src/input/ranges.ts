import { exp, log } from '@libs/cellfree';
import { count, LIMITS, plainWord, show } from '@libs/common';
import type { Value } from '../keys/declaration.js';
import { conversion } from '../keys/units.js';
import {
  checkedNumber,
  fail,
  type Field,
  type Quantity,
  rangeProblem,
  readQuantity,
  readValue,
  toBaseUnit,
  unitAtEnd,
} from './value.js';

/** Such as "logspace(0, 3, 4) mW" or "round(np.geomspace(10, 1000, 5))". */
const CALL =
  /^(round ?\( ?)?(?:(?:np|numpy)\.)?(linspace|logspace|geomspace) ?\(([^()]*)\)( ?\))? ?([^()]*)$/i;
/** Fewer than `exp` and `log` get right, so that a power of ten comes out as one. */
const DIGITS_OF_LOG_RANGE = 13;

/** A range of a given number of values. */
interface Spacing {
  readonly from: Quantity;
  readonly to: Quantity;
  readonly size: unknown;
  /** With `exponents`, `from` and `to` are powers of ten, as in MATLAB's `logspace`. */
  readonly scale: 'linear' | 'log' | 'exponents';
  readonly asksToRound?: boolean;
}

export function tooMany(field: Field, size: number): never {
  return fail(
    field,
    `has ${count(size)} values or more, and a sweep may have ${count(LIMITS.points)} points; use a larger step or fewer values`,
  );
}

/** "20:20:200" or "10:5:30 dBm". */
export function readRangeText(text: string, field: Field): Value[] {
  const parts = text.split(':', 4);
  const bounds = withUnitAtEnd(parts);
  const [from, step, to] =
    bounds.length === 2 ? [bounds[0], { amount: 1, unit: unitAtEnd(parts) }, bounds[1]] : bounds;
  if (!from || !step || !to || bounds.length > 3) return notARange(text, field);
  return stepped(from, step, to, text, field);
}

/** `{ from, to, step }`, or `{ from, to, count }` with an optional `scale`. */
export function readRangeObject(raw: object, field: Field): Value[] {
  const given = new Map(
    Object.entries(raw).map(([key, value]) => [plainWord(key), value as unknown]),
  );
  const [from, to] = ['from', 'to'].map((key) => readQuantity(given.get(key)));
  const spacing = given.has('count') || given.has('scale') ? ['count', 'scale'] : ['step'];
  const known = ['from', 'to', ...spacing].filter((key) => given.has(key));
  if (!from || !to || known.length !== Object.keys(raw).length) return notARange(raw, field);
  if (spacing.includes('count')) {
    const scale = readScale(given.get('scale') ?? 'linear', field);
    return spaced({ from, to, size: given.get('count'), scale }, raw, field);
  }
  const isCounting = field.declaration.number?.whole && !given.has('step');
  const step = readQuantity(isCounting ? 1 : given.get('step'));
  return step ? stepped(from, step, to, raw, field) : notARange(raw, field);
}

/** The values of `linspace`, `logspace` or `geomspace`; nothing if the text is none of them. */
export function readRangeCall(text: string, field: Field): Value[] | undefined {
  const [, round, name, inside, closing, unit] = CALL.exec(text) ?? [];
  if (!name || !round !== !closing) return undefined;
  const [first = '', last = '', size, ...more] = inside.split(',', 4);
  const [from, to] = withUnitAtEnd([first, last], unit);
  if (!from || !to || size === undefined || more.length > 0) {
    fail(field, `needs three numbers in ${name}(from, to, count), got ${show(text)}`);
  }
  const scales = { linspace: 'linear', logspace: 'exponents', geomspace: 'log' } as const;
  const scale = scales[name.toLowerCase() as keyof typeof scales];
  const spacing = { from, to, size: size.replace(/^ ?num ?=/, ''), scale, asksToRound: !!round };
  return spaced(spacing, text, field);
}

function withUnitAtEnd(parts: readonly string[], after = ''): (Quantity | undefined)[] {
  const unit = after || unitAtEnd(parts);
  return parts.map(readQuantity).map((bound) => bound && { ...bound, unit: bound.unit || unit });
}

function readScale(raw: unknown, field: Field): Spacing['scale'] {
  const word = typeof raw === 'string' ? plainWord(raw) : '';
  if (word === 'log' || word === 'logarithmic') return 'log';
  if (word === 'lin' || word === 'linear') return 'linear';
  return fail(field, `has a range with the scale ${show(raw)}; use linear or log`);
}

function notARange(raw: unknown, field: Field): never {
  if (!field.declaration.number) readValue(raw, field);
  return fail(
    field,
    `has a range that cannot be read, got ${show(raw)}; write from:step:to, { from: 20, to: 200, step: 20 } or { from: 1, to: 100, count: 5, scale: log }, with a point for decimals`,
  );
}

function isInDecibels({ unit }: Quantity, field: Field): boolean {
  return conversion(field.declaration.number?.unit, unit)?.logarithmic === true;
}

/** Brings the bounds to one unit. A range in dBm keeps it, so that its steps are in dB. */
function inOneUnit(
  bounds: readonly Quantity[],
  raw: unknown,
  field: Field,
): { amounts: number[]; unit: string } {
  const amounts = bounds.map((bound) => toBaseUnit(bound, field));
  const units = new Set(bounds.map(({ unit }) => unit.toLowerCase()));
  if (units.size === 1)
    return { amounts: bounds.map(({ amount }) => amount), unit: bounds[0].unit };
  const converts = bounds.some(({ amount }, i) => amount !== amounts[i]);
  if (bounds.some((bound) => isInDecibels(bound, field)) || (converts && units.has(''))) {
    fail(field, `mixes units in its range, got ${show(raw)}; give its numbers the same unit`);
  }
  return { amounts, unit: field.declaration.number?.unit ?? '' };
}

/** 0.2 + 0.2 + 0.2 must be the very number that "0.6" is. */
function evenSteps(from: number, step: number, to: number, size: number): number[] {
  const largest = Math.max(Math.abs(from), Math.abs(to), 1e-80);
  const decimals = Math.max(0, 13 - Number(largest.toExponential().split('e')[1]) || 0);
  return Array.from({ length: size }, (_, i) => Number((from + i * step).toFixed(decimals)));
}

function stepped(
  first: Quantity,
  by: Quantity,
  last: Quantity,
  raw: unknown,
  field: Field,
): Value[] {
  const range = field.declaration.number ?? notARange(raw, field);
  const isStepInDb = isInDecibels(first, field) && /^(db)?$/i.test(by.unit);
  const bounds = [first, isStepInDb ? { ...by, unit: first.unit } : by, last];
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
  return evenSteps(from, step, to, size).map((amount) =>
    checkedNumber({ amount, unit }, field, range),
  );
}

function spaced(spacing: Spacing, raw: unknown, field: Field): Value[] {
  const range = field.declaration.number ?? notARange(raw, field);
  const { amounts: ends, unit } = inOneUnit([spacing.from, spacing.to], raw, field);
  const size = readSize(spacing.size, ends[0] === ends[1], field);
  // Equal steps in dB are equal ratios already.
  const isLog = spacing.scale === 'log' && !isInDecibels(spacing.from, field);
  if (isLog && !(ends[0] > 0 && ends[1] > 0))
    fail(field, `has a log range from ${ends[0]} to ${ends[1]}; both must be above 0`);
  const [from, to] = spacing.scale === 'exponents' ? ends.map((end) => end * Math.LN10) : ends;
  const exact = isLog
    ? evenRatios(log(from), log(to), size)
    : spacing.scale === 'exponents'
      ? evenRatios(from, to, size)
      : evenSteps(from, (to - from) / Math.max(1, size - 1), to, size);
  if (spacing.scale !== 'exponents') [exact[0], exact[size - 1]] = ends;

  const amounts = range.whole || spacing.asksToRound ? exact.map(Math.round) : exact;
  const rounded = exact.findIndex((amount, i) => amount !== amounts[i]);
  if (rounded >= 0 && !spacing.asksToRound)
    field.warn(
      `${field.key} takes whole numbers, so ${exact[rounded]} becomes ${amounts[rounded]}`,
    );
  const outside = [amounts[0], amounts[size - 1]].some((amount) =>
    rangeProblem(toBaseUnit({ amount, unit }, field), range),
  );
  if (outside && spacing.scale === 'exponents') {
    fail(
      field,
      `cannot run from 10^${ends[0]} to 10^${ends[1]}, since logspace takes exponents; for the ends themselves, write { from, to, count, scale: log }`,
    );
  }
  return amounts.map((amount) => checkedNumber({ amount, unit }, field, range));
}

/** MATLAB and NumPy disagree on a count of 1, and on the count when none is given. */
function readSize(raw: unknown, hasEqualEnds: boolean, field: Field): number {
  const { amount = NaN, unit } = readQuantity(raw) ?? {};
  if (unit || !Number.isInteger(amount) || amount < (hasEqualEnds ? 1 : 2))
    fail(field, `has a range whose count must be a whole number from 2, got ${show(raw)}`);
  return amount > LIMITS.points ? tooMany(field, amount) : amount;
}

function evenRatios(logFrom: number, logTo: number, size: number): number[] {
  const step = (logTo - logFrom) / Math.max(1, size - 1);
  return Array.from({ length: size }, (_, i) =>
    Number(exp(logFrom + i * step).toPrecision(DIGITS_OF_LOG_RANGE)),
  );
}
