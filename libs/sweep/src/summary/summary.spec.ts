import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '../../../../test/support/basics.js';
import { expectWithin } from '../../../../test/support/numbers.js';
import { makeMeasurer } from './measures.js';
import { studentQuantile } from './estimate.js';
import { add, merged, rounded } from './exact-sum.js';
import { mergeSummaries, NO_DROPS } from './summary.js';
import { Tally } from './tally.js';

const solved = (eeMbitPerJ, qosMet = true) => ({
  status: 'solved',
  eeMbitPerJ,
  equalPowerEeMbitPerJ: 1,
  qosMet,
  sumRate: 2 * eeMbitPerJ,
  minRate: 1,
  totalPowerW: 40,
  radiatedPowerW: 3,
  iterations: 4,
  optimalityGap: eeMbitPerJ / 1000,
  rates: [1, 2 * eeMbitPerJ - 1],
});

function tally(outcomes) {
  const own = new Tally(2, true);
  outcomes.forEach((outcome, drop) => own.count(drop, outcome));
  return own.summary();
}

const measures = (outcomes) => makeMeasurer({ drops: 200 })(tally(outcomes));

it('a sum is the exact one, rounded once, however it is split', () => {
  // Whole numbers, so that BigInt gives the exact sum, and few digits, so that ties are common.
  const term = fc
    .tuple(fc.oneof(fc.integer({ min: -3, max: 3 }), fc.maxSafeInteger()), fc.nat(120))
    .map(([digits, shift]) => digits * 2 ** shift);
  const property = fc.property(fc.array(fc.array(term)), (groups) => {
    const sums = groups.map((terms) => terms.reduce((sum, value) => (add(sum, value), sum), []));
    expect(rounded(sums.reduce(merged, []))).toBe(
      Number(groups.flat().reduce((sum, value) => sum + BigInt(value), 0n)),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
  expect(rounded(merged(merged([1], [2 ** 53]), [2 ** -60]))).toBe(2 ** 53 + 2);
});

it('summaries merge to the same bits in any order and grouping, through JSON too', () => {
  const jobs = fc.array(
    fc.array(fc.double({ min: 1e-6, max: 1e3, noNaN: true }).map((ee) => solved(ee))),
  );
  const property = fc.property(jobs, (groups) => {
    const parts = groups.toReversed().map((group) => JSON.parse(JSON.stringify(tally(group))));
    expect(makeMeasurer({ drops: 200 })(parts.reduce(mergeSummaries, NO_DROPS))).toEqual(
      measures(groups.flat()),
    );
  });
  fc.assert(property, { seed: 2 });
});

it('each measure counts the drops that its definition says', () => {
  const outcomes = [
    solved(2),
    solved(4),
    solved(9, false),
    { status: 'infeasible' },
    { status: 'failed', reason: 'x' },
  ];
  const near = (value) => expect.closeTo(value, 7);
  expect(measures(outcomes)).toEqual({
    drops: 5,
    infeasible: 1,
    failed: 1,
    qosMet: 0.5,
    eeMbitPerJ: 5,
    eeStdError: near(Math.sqrt(13 / 3)),
    eeCi95Low: near(5 - 4.30265273 * Math.sqrt(13 / 3)),
    eeCi95High: near(5 + 4.30265273 * Math.sqrt(13 / 3)),
    eeWithOutageMbitPerJ: 1.5,
    eeWithOutageStdError: near(Math.sqrt(11 / 12)),
    eeGainMbitPerJ: 4,
    eeGainStdError: near(Math.sqrt(13 / 3)),
    precisionMet: null,
    sumRate: 10,
    minRate: 1,
    totalPowerW: 40,
    radiatedPowerW: 3,
    iterations: 4,
    sumRateStdError: near(2 * Math.sqrt(13 / 3)),
    minRateStdError: 0,
    totalPowerStdError: 0,
    radiatedPowerStdError: 0,
    iterationsStdError: 0,
    // The rates are 0, 0, 1, 1, 1, 3, 7 and 17.
    rate95Likely: 0,
    rateMedian: expect.closeTo(1, 2),
    optimalityGap: null,
  });
  expect(measures(outcomes.slice(0, 4)).optimalityGap).toBe(0.009);
  expect(measures([solved(2), { ...solved(3), optimalityGap: null }]).optimalityGap).toBeNull();
});

it('percentiles are within 0.1% of the exact ones, in a size that does not grow with the drops', () => {
  const random = seededRandom(5);
  for (const [least, most] of [
    [0.01, 0.02],
    [0.01, 20],
    [15, 20],
  ]) {
    const draw = () => least * (most / least) ** random();
    const outcomes = Array.from({ length: 20_000 }, () => ({
      ...solved(1),
      rates: [draw(), draw()],
    }));
    const sorted = Float64Array.from(outcomes.flatMap(({ rates }) => rates)).sort();
    const { rate95Likely, rateMedian } = measures(outcomes);
    expect(Math.abs(rate95Likely / sorted[1999] - 1)).toBeLessThan(1e-3);
    expect(Math.abs(rateMedian / sorted[19_999] - 1)).toBeLessThan(1e-3);
    // 512 bins in each doubling.
    expect(tally(outcomes).rates.length / 2).toBeLessThan(512 * (Math.log2(most / least) + 1));
  }
});

it('drops that were stored without some sums go on, and leave only those columns empty', () => {
  const old = tally([solved(2), solved(4)]);
  const sums = { ...old.sums, sumRate: [old.sums.sumRate[0]], minRate: undefined };
  const both = mergeSummaries(
    { ...old, sums, gap: undefined, rates: undefined },
    tally([solved(9)]),
  );
  expect(makeMeasurer({ drops: 3 })(both)).toEqual({
    ...measures([solved(2), solved(4), solved(9)]),
    ...{ sumRateStdError: null, minRate: null, minRateStdError: null },
    ...{ rate95Likely: null, rateMedian: null, optimalityGap: null },
  });
});

it('a value that does not exist is null, and equal drops have no error', () => {
  expect(measures([{ status: 'infeasible' }])).toMatchObject({
    eeMbitPerJ: null,
    sumRate: null,
    eeWithOutageMbitPerJ: 0,
    qosMet: 0,
  });
  expect(measures([solved(3)])).toMatchObject({ eeMbitPerJ: 3, eeStdError: null, eeCi95Low: null });
  expect(measures(Array(7).fill(solved(0.1))).eeStdError).toBe(0);
});

it("Student's t agrees with SciPy", () => {
  const scipy = [
    12.706204736, 2.2621571628, 2.0395134464, 1.9719565443, 1.9623414611, 1.9623390808,
    1.9599663568,
  ];
  expectWithin(1e-7, [1, 9, 31, 199, 999, 1000, 1e6].map(studentQuantile), scipy);
});

it('a standard error keeps its digits where the spread is 1e-10 of the mean', () => {
  const values = [0.1, 0.25, 0.7, 0.33, 0.9, 0.41, 0.07].map((offset) => 1e9 + offset);
  const offsets = values.map((value) => value - 1e9);
  const mean = offsets.reduce((a, b) => a + b) / 7;
  const scatter = offsets.reduce((sum, offset) => sum + (offset - mean) ** 2, 0);
  const { eeStdError } = measures(values.map((value) => solved(value)));
  expect(eeStdError / Math.sqrt(scatter / 6 / 7)).toBeCloseTo(1, 12);
});
