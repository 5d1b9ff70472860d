import fc from 'fast-check';
import { expect, it } from 'vitest';
import { expectWithin } from '../../../../test/support/numbers.js';
import { measuresOf } from './measures.js';
import { studentQuantile } from './estimate.js';
import { add, merged, rounded } from './exact-sum.js';
import { mergeSummaries, NO_DROPS, Tally } from './summary.js';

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
});

function tally(outcomes) {
  const summary = new Tally();
  outcomes.forEach((outcome, drop) => summary.count(drop, outcome));
  return summary;
}

const measures = (outcomes) => measuresOf(tally(outcomes), { drops: 200 });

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
    expect(measuresOf(parts.reduce(mergeSummaries, NO_DROPS), { drops: 200 })).toEqual(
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
