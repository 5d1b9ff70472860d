import { fromDb, log10 } from '@libs/cellfree';
import { type Cell, isNumber } from './cell.js';

/** A row or a column, with its cells in the places of values. */
export interface Series {
  readonly label: string;
  /** The label, without the coordinates or remarks that follow it in a row. */
  readonly name: string;
  readonly cells: readonly Cell[];
}

/** A 0 is not taken for a rounded 0.3. */
const COARSEST = 0.1;

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const mean = (values: readonly number[]): number => sum(values) / values.length;

function squaredDeviations(values: readonly number[]): number {
  const average = mean(values);
  return sum(values.map((value) => (value - average) * (value - average)));
}

function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return mean([sorted[sorted.length >> 1], sorted[(sorted.length - 1) >> 1]]);
}

/** What spreadsheets and scripts put beside a table. */
const STATISTICS = {
  sum,
  mean,
  median,
  count: (values) => values.length,
  least: (values) => values.reduce((a, b) => Math.min(a, b)),
  most: (values) => values.reduce((a, b) => Math.max(a, b)),
  deviation: (values) => Math.sqrt(squaredDeviations(values) / values.length),
  sampleDeviation: (values) => Math.sqrt(squaredDeviations(values) / (values.length - 1)),
  sumOfPowers: (values) => 10 * log10(sum(values.map(fromDb))),
  meanOfPowers: (values) => 10 * log10(mean(values.map(fromDb))),
} satisfies Record<string, (values: readonly number[]) => number>;

export type Statistic = keyof typeof STATISTICS;
export const ANY_STATISTIC = Object.keys(STATISTICS) as Statistic[];

/** Gives a test of whether a series is one of some statistics of `others`, to the digits it has. */
export function isStatisticOf(
  others: readonly Series[],
): (series: Series, among: readonly Statistic[]) => boolean {
  const known = new Map<string, number>();
  const statisticAt = (name: Statistic, place: number): number => {
    const key = `${name} ${place}`;
    const value = known.get(key) ?? STATISTICS[name](others.map(({ cells }) => cells[place].value));
    known.set(key, value);
    return value;
  };
  return ({ cells }, among) =>
    others.length > 0 &&
    cells.some(isNumber) &&
    among.some((name) =>
      cells.every((cell, place) => !isNumber(cell) || agrees(cell, statisticAt(name, place))),
    );
}

function agrees({ value, numeral }: Cell, exact: number): boolean {
  const [, decimals = '', exponent = 0] = /(?:[.,](\d*))?(?:e([+-]?\d+))?$/i.exec(numeral) ?? [];
  const rounding = Number(`0.51e${Number(exponent) - decimals.length}`) + 1e-9 * Math.abs(value);
  return (
    value === exact ||
    (Number.isFinite(value) &&
      Math.abs(value - exact) <= Math.min(rounding, COARSEST * Math.abs(exact)))
  );
}
