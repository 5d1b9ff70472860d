import { createRequire } from 'node:module';
import { addProduct, type ExactSum, rounded } from './exact-sum.js';
import { solvedDrops, type SpreadName, type Summary } from './summary.js';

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

export function meanOf(sum: Readonly<ExactSum>, size: number): number | null {
  return size > 0 ? rounded(sum) / size : null;
}

/** n·Σx² − (Σx)² is formed without rounding, so equal values have an error of exactly 0. */
export function stdErrorOf({ sums }: Summary, name: SpreadName, size: number): number | null {
  if (size < 2) return null;
  const scatter: ExactSum = [];
  for (const partial of sums[`${name}Squared`]) addProduct(scatter, size, partial);
  for (const a of sums[name]) for (const b of sums[name]) addProduct(scatter, -a, b);
  return Math.sqrt(Math.max(0, rounded(scatter)) / (size - 1)) / size;
}

/** The mean EE, and half the width of its 95% interval. It takes two solved drops. */
export function eeInterval(summary: Summary): { mean: number; halfWidth: number } | undefined {
  const size = solvedDrops(summary);
  const mean = meanOf(summary.sums.ee, size);
  const stdError = stdErrorOf(summary, 'ee', size);
  return mean === null || stdError === null
    ? undefined
    : { mean, halfWidth: studentQuantile(size - 1) * stdError };
}
