import { createRequire } from 'node:module';
import { countsInfeasible, type SummedName } from '../keys/means.js';
import { addProduct, type ExactSum, rounded } from './exact-sum.js';
import { countDrops, solvedDrops, type Summary } from './summary.js';

const { studentt } = createRequire(import.meta.url)('jstat') as {
  studentt: { inv(probability: number, degreesOfFreedom: number): number };
};

const NORMAL_975 = 1.959963984540054;
/** From here on the series is exact to rounding, and jStat's iteration starts to lose digits. */
const SERIES_FROM = 1000;
const quantiles = new Map<number, number>();

/** The 97.5% quantile of Student's t. */
export function studentQuantile(degrees: number): number {
  if (degrees >= SERIES_FROM) {
    // Abramowitz and Stegun, 26.7.5.
    const square = NORMAL_975 * NORMAL_975;
    const first = (square + 1) / 4;
    const second = ((5 * square + 16) * square + 3) / 96;
    const third = (((3 * square + 19) * square + 17) * square - 15) / 384;
    return NORMAL_975 * (1 + (first + (second + third / degrees) / degrees) / degrees);
  }
  // jStat uses pow, whose last bit differs between platforms: keep only the digits that do not.
  const quantile = quantiles.get(degrees) ?? Number(studentt.inv(0.975, degrees).toPrecision(9));
  quantiles.set(degrees, quantile);
  return quantile;
}

/** The number of drops that a mean is over. */
export function countValues(summary: Summary, name: SummedName): number {
  const count = countDrops(summary, name);
  const exists = count > 0 || solvedDrops(summary) === 0;
  return count + (exists && countsInfeasible(name) ? summary.infeasible : 0);
}

export function estimateMean(summary: Summary, name: SummedName): number | null {
  const [size, values] = [countValues(summary, name), summary.sums[name]?.[0]];
  return values && size > 0 ? rounded(values) / size : null;
}

/** n·Σx² − (Σx)² is formed without rounding, so equal values have an error of exactly 0. */
export function estimateStdError(summary: Summary, name: SummedName): number | null {
  const size = countValues(summary, name);
  const [values, squares] = summary.sums[name] ?? [];
  if (!values || !squares || size < 2) return null;
  const scatter: ExactSum = [];
  for (let i = 0; i < squares.length; i++) addProduct(scatter, size, squares[i]);
  for (let i = 0; i < values.length; i++) {
    for (let j = 0; j <= i; j++) addProduct(scatter, (j < i ? -2 : -1) * values[i], values[j]);
  }
  return Math.sqrt(Math.max(0, rounded(scatter)) / (size - 1)) / size;
}

export interface Interval {
  readonly mean: number;
  /** Of the 95% interval. */
  readonly halfWidth: number;
}

/** It takes two drops. */
export function estimateInterval(summary: Summary, name: SummedName): Interval | undefined {
  const [mean, stdError] = [estimateMean(summary, name), estimateStdError(summary, name)];
  return mean === null || stdError === null
    ? undefined
    : { mean, halfWidth: studentQuantile(countValues(summary, name) - 1) * stdError };
}
