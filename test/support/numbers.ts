import { expect } from 'vitest';

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;

export function correlation(a, b) {
  const [meanA, meanB] = [mean(a), mean(b)];
  const moment = (x, y, meanX, meanY) =>
    mean(x.map((value, i) => (value - meanX) * (y[i] - meanY)));
  return (
    moment(a, b, meanA, meanB) / Math.sqrt(moment(a, a, meanA, meanA) * moment(b, b, meanB, meanB))
  );
}

/** Of one number or of each in a list, as a share of the expected value. */
export function expectWithin(share, actual, expected) {
  const [got, wanted] = [actual, expected].map((values) =>
    typeof values === 'number' ? [values] : [...values],
  );
  expect(got).toHaveLength(wanted.length);
  wanted.forEach((value, i) =>
    expect(Math.abs(got[i] / value - 1), `${got[i]} against ${value}`).toBeLessThan(share),
  );
}
