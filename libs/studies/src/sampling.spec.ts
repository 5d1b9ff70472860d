import { expect, it } from 'vitest';
import { seededRandom } from '../../../test/support/basics.js';
import { estimate, ratioOfMeans, readDrops } from './sampling.js';

const dropsOf = (rates) =>
  new Map(rates.map((own, i) => [i, { rates: own, values: { sumRate: own[0] } }]));
const several = (size, make) => Array.from({ length: size }, make);
const covers = ({ low, high }, value) => low <= value && value <= high;
const shareOf = (trials, trial) => several(trials, trial).filter(Boolean).length / trials;

/** Rates that are uniform on [0, 1], of which the share `alike` take one value for the whole drop. */
function uniformDrops(random, drops, alike) {
  return dropsOf(
    several(drops, () => {
      const common = random();
      return several(10, () => (random() < alike ? common : random()));
    }),
  );
}

it.each([0, 0.7, 1])(
  'the interval of a percentile covers 19 times in 20, where %d of the users of a drop are alike',
  (alike) => {
    const random = seededRandom(1);
    const share = shareOf(400, () =>
      covers(estimate(uniformDrops(random, 200, alike), 'rate95Likely'), 0.05),
    );
    expect(share).toBeGreaterThan(0.91);
    expect(share).toBeLessThan(0.985);
  },
);

it('the expected range holds the median of another, smaller run 19 times in 20', () => {
  const random = seededRandom(2);
  const share = shareOf(400, () => {
    const other = estimate(uniformDrops(random, 40, 0.7), 'rateMedian').value;
    return covers(estimate(uniformDrops(random, 120, 0.7), 'rateMedian', 40), other);
  });
  expect(share).toBeGreaterThan(0.91);
  expect(share).toBeLessThan(0.985);
});

it('eight drops of equal rates give no lower end for the 95%-likely rate', () => {
  const drops = dropsOf(several(8, (_, i) => Array(40).fill(i + 1)));
  expect(estimate(drops, 'rate95Likely')).toMatchObject({ value: 1, low: -Infinity });
});

it("a mean has Student's interval, and one further drop has the prediction interval", () => {
  // The mean is 2 and the deviation 1, and the table gives 4.303 for two degrees of freedom.
  const drops = dropsOf([[1], [2], [3]]);
  expect(estimate(drops, 'sumRate').high).toBeCloseTo(2 + 4.303 / Math.sqrt(3), 3);
  expect(estimate(drops, 'sumRate', 1).low).toBeCloseTo(2 - 4.303 * Math.sqrt(4 / 3), 3);
});

it('a ratio pairs drops by their numbers, so what they have in common is no error', () => {
  const [of, to] = [dropsOf([[2], [20], [200], [7]]), dropsOf([[1], [10], [100], [3.5]])];
  to.delete(1);
  expect(ratioOfMeans(of, to, 'sumRate')).toEqual({ value: 2, low: 2, high: 2 });
});

it('an infeasible drop counts as rates of 0 and enters no mean, and a failed one enters nothing', async () => {
  const kept = [{ from: 5, drops: [['failed'], ['infeasible'], ['solved', 9, 3, 1, 8, 7, 1, 2]] }];
  const drops = await readDrops(kept, 2);
  expect([...drops.keys()]).toEqual([6, 7]);
  expect(estimate(drops, 'rateMedian').value).toBe(0);
  expect(estimate(drops, 'sumRate')).toEqual({ value: 3, low: -Infinity, high: Infinity });
});
