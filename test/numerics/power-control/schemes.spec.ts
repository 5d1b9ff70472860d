import { describe, expect, it } from 'vitest';
import { solveOn } from '../../support/gains.js';
import { expectWithin, sum } from '../../support/numbers.js';
import { pointOf } from '../../support/points.js';
import { toRows } from '../../../libs/cellfree/src/linear-algebra.js';
import { outcomeOfWatts, sinrTargets } from '../../../libs/cellfree/src/power-control/allocate.js';

/** With `gain-share`, user 0 has APs 0 and 1, and user 1 has AP 1. AP 2 has no user. */
const GAINS_DB = [
  [-100, -130],
  [-103, -95],
  [-140, -135],
];
const CLUSTERED = { precoder: 'conjugate', csi: 'perfect', clusters: 'gain-share' };
const [STRONG, WEAK, NEAR] = [-100, -103, -95].map((db) => 10 ** (db / 10));

it('fractional gives each user watts by its gain and its share at its busiest AP', () => {
  const { outcome } = solveOn(GAINS_DB, { ...CLUSTERED, scheme: 'fractional' });
  const share = STRONG / (STRONG + WEAK);
  const weights = [((STRONG + WEAK) * share) ** -0.5, NEAR ** -0.5];
  const [first, second] = weights.map((own) => (0.2 * own) / (weights[0] * share + weights[1]));
  const watts = outcome.linkPowersW();
  expectWithin(1e-12, [watts[0], watts[2], watts[3]], [first * share, first * (1 - share), second]);
  expect(outcome.optimalityGap).toBeNull();
});

it.each([
  ['equal-power', 1],
  ['fractional', 0.5],
])('per link, %s splits each limit by the gains to the power %d', (scheme, exponent) => {
  const { outcome } = solveOn(GAINS_DB, { ...CLUSTERED, coefficients: 'per-link', scheme });
  const [first, second, idle] = toRows(outcome.linkPowersW(), 2);
  const share = 1 / (1 + (NEAR / WEAK) ** exponent);
  expectWithin(1e-12, [first[0], ...second], [0.2, 0.2 * share, 0.2 * (1 - share)]);
  expect([first[1], ...idle, outcome.eta]).toEqual([0, 0, 0, null]);
});

it.each(['per-user', 'per-link'])("%s, a backhaul carries only its AP's users", (coefficients) => {
  const { outcome } = solveOn(GAINS_DB, { ...CLUSTERED, coefficients, scheme: 'equal-power' });
  const { totalPowerW, radiatedPowerW, rates } = outcome;
  const trafficW = 0.25 * 0.02 * (2 * rates[0] + rates[1]);
  expectWithin(1e-12, totalPowerW, radiatedPowerW / 0.388 + 9 + 3 * 0.4 + trafficW);
});

it.each(['per-user', 'per-link'])('%s, max-min evens out users who never meet', (coefficients) => {
  const gainsDb = [
    [-250, -100],
    [-103, -250],
    [-250, -250],
  ];
  const precoder = coefficients === 'per-user' ? 'zero-forcing' : 'conjugate';
  const solve = (scheme) => solveOn(gainsDb, { coefficients, precoder, scheme });
  const [fair, equal] = [solve('max-min').outcome, solve('equal-power').outcome];
  expectWithin(1e-6, fair.rates, [equal.minRate, equal.minRate]);
  const watts = fair.linkPowersW();
  expectWithin(1e-6, fair.radiatedPowerW, watts[1] + watts[2]);
  expectWithin(1e-6, watts[2], 0.2);
  expect(watts[1]).toBeLessThan(0.15);
});

it('solver global is refused per link, with the way out', () => {
  const values = { precoder: 'conjugate', coefficients: 'per-link', solver: 'global' };
  expect(() => pointOf(values)).toThrow('use solver newton, or coefficients per-user');
});

describe.each(['per-user', 'per-link'])('watts from elsewhere, %s', (coefficients) => {
  const { statistics, point, outcome } = solveOn(GAINS_DB, {
    ...CLUSTERED,
    coefficients,
    qos: 0.5,
  });
  const byLink = outcome.linkPowersW();
  const byUser = Float64Array.from([0, 1], (k) => sum(toRows(byLink, 2).map((row) => row[k])));
  const watts = coefficients === 'per-link' ? byLink : byUser;
  const outcomeOf = (values) => outcomeOfWatts(statistics, point, values);

  it('give the outcome of the built-in scheme that chose them', () => {
    const again = outcomeOf(watts);
    expectWithin(1e-12, [again.eeMbitPerJ, ...again.rates], [outcome.eeMbitPerJ, ...outcome.rates]);
    expect(again).toMatchObject({ qosMet: true, optimalityGap: null });
    expectWithin(1e-12, sinrTargets(statistics, point), Array(2).fill(2 ** (0.5 / 0.99) - 1));
  });

  it.each([
    [-0.25, '-0.25 W to user 0'],
    [NaN, 'NaN W to user 0'],
    [Infinity, 'Infinity W to user 0'],
    [1, /AP 0 radiate [\d.]+ W, above apPowerW = 0.2/],
  ])('fail the drop with a value of %d, and name it', (value, reason) => {
    expect(outcomeOf(watts.with(0, value)).reason).toMatch(reason);
  });

  if (coefficients === 'per-link') {
    it('fail the drop if they are on a link that is not served', () => {
      expect(outcomeOf(watts.with(1, 0.01)).reason).toContain(
        'user 1 at AP 0, which does not serve',
      );
    });
  }
});
