import { expect, it } from 'vitest';
import { allocate, kernelProblem, outcomeOfWatts, solveDrop } from '@libs/cellfree';
import { solveNetwork } from '@libs/sdk';
import { localKernel, planSweep, planWarnings, resolveSpec, toEntries } from '@libs/sweep';
import { expectWithin, sum } from '../../support/numbers.js';
import { anyStatisticsOf, pointOf } from '../../support/points.js';
import { compareKernels, stressUplink } from '../../support/uplink-stress.js';

const NETWORK = {
  link: 'uplink',
  aps: 6,
  antennas: 2,
  users: 4,
  pilotSymbols: 2,
  areaKm: 0.3,
  realizations: 64,
};
const SOURCE = { key: { seed: 1, drop: 0 }, kernel: localKernel('auto') };
const solve = (values) => solveDrop(SOURCE, [pointOf({ ...NETWORK, ...values })]).outcomes[0];
const specOf = (sweep) =>
  resolveSpec({ entries: toEntries({ csi: 'imperfect', scheme: 'max-ee', ...sweep }) }).spec;
const planOf = (sweep) => planSweep(specOf(sweep));

it('one user of one antenna has the ergodic rate of Rayleigh fading, and draws the stated watts', () => {
  const snr = 1;
  const noiseW = 290 * 1.380649e-23 * 20e6 * 10 ** 0.9;
  const point = {
    link: 'uplink',
    combiner: 'mmse',
    csi: 'perfect',
    scheme: 'equal-power',
    rateBound: 'ergodic',
    uplinkPowerW: 0.5,
    userCircuitW: 3,
    realizations: 200_000,
  };
  const ours = solveNetwork([[10 * Math.log10((snr * noiseW) / 0.5)]], point);
  // E ln(1 + |h|²) = e·E₁(1), Gompertz's constant.
  expectWithin(0.005, ours.sumRate, (0.995 * 0.596347362) / Math.LN2);
  expectWithin(1e-12, ours.totalPowerW, 0.5 / 0.388 + 3 + 9 + 0.4 + 0.25 * 0.02 * ours.sumRate);
  expect(ours).toMatchObject({
    userPowersW: [0.5],
    linkPowersW: null,
    eta: null,
    theta: null,
    gamma: null,
  });
});

it.each([
  { precoder: 'mmse', rateBound: 'ergodic' },
  { precoder: 'mmse' },
  { precoder: 'l-mmse' },
  { precoder: 'lp-mmse', lsfd: 'nearly-optimal' },
])('a user with no power has the rate 0, and is not there for the others, under %j', (values) => {
  // With pilots of their own, the last user changes no estimate of the others.
  const common = {
    ...NETWORK,
    ...values,
    pilotSymbols: 4,
    combinerPowers: 'allocated',
    realizations: 20_000,
  };
  const point = pointOf(common);
  const { statistics, sample } = solveDrop(SOURCE, [point]);
  const silent = outcomeOfWatts(statistics, point, Float64Array.of(0.1, 0.1, 0.1, 0), sample);
  const absent = solve({ ...common, users: 3, scheme: 'equal-power' });
  expect(silent.rates[3]).toBe(0);
  expectWithin(0.01, silent.rates.slice(0, 3), absent.rates);
  expectWithin(
    1e-9,
    silent.totalPowerW - absent.totalPowerW,
    0.1 + 6 * 0.25 * 0.02 * (silent.sumRate - absent.sumRate),
  );
});

it.each([
  { precoder: 'p-mmse' },
  { precoder: 'l-mmse' },
  { precoder: 'l-mmse', lsfd: 'nearly-optimal' },
])('each user gets a QoS of its own under %j', (values) => {
  const [free, fair] = [{ qos: 0 }, { scheme: 'max-min' }].map((more) =>
    solve({ ...values, ...more }),
  );
  const weakest = free.rates.indexOf(free.minRate);
  const qosPerUser = [0, 0.05, 0.1, 0.2].with(weakest, fair.minRate);
  expect(free.minRate).toBeLessThan(0.9 * fair.minRate);
  const { rates, eeMbitPerJ } = solve({ ...values, qosPerUser });
  qosPerUser.forEach((qos, k) => expect(rates[k]).toBeGreaterThan(qos - 1e-6));
  expect(rates[weakest]).toBeCloseTo(fair.minRate, 5);
  expect(eeMbitPerJ).toBeGreaterThan(fair.eeMbitPerJ);
});

it('an optimiser under allocated keeps its powers, reports other rates, and claims no proof', () => {
  const [full, allocated] = ['full', 'allocated'].map((combinerPowers) =>
    solve({ precoder: 'p-mmse', qos: 0.5, combinerPowers }),
  );
  expect(allocated.userPowersW()).toEqual(full.userPowersW());
  expect(
    Math.max(...allocated.rates.map((rate, k) => Math.abs(rate - full.rates[k]))),
  ).toBeGreaterThan(1e-3);
  expect(allocated.qosMet).toBe(allocated.minRate >= 0.5 - 1e-6);
  expect(allocated.history.at(-1)).toBe(allocated.eeMbitPerJ);
  expect([full.optimalityGap >= 0 && full.optimalityGap !== null, allocated.optimalityGap]).toEqual(
    [true, null],
  );
});

it('weights that follow the powers meet a QoS that those of full power cannot, up to the max-min rate', () => {
  // With all APs, nearly-optimal has the optimal weights of full power.
  const [fixed, joint] = ['nearly-optimal', 'optimal'].map((lsfd) =>
    solve({ precoder: 'conjugate', lsfd, scheme: 'max-min' }),
  );
  expect(joint.minRate).toBeGreaterThan(1.01 * fixed.minRate);
  expect(joint.optimalityGap).toBeLessThan(1e-8);
  const at = (lsfd, qos) => solve({ precoder: 'conjugate', lsfd, qos });
  expect(at('nearly-optimal', 1.005 * fixed.minRate).status).toBe('infeasible');
  for (const qos of [1.005 * fixed.minRate, joint.minRate * (1 - 1e-7), joint.minRate])
    expect(at('optimal', qos)).toMatchObject({
      status: 'solved',
      qosMet: true,
      optimalityGap: null,
    });
  expect(at('optimal', joint.minRate * (1 + 1e-6)).status).toBe('infeasible');
});

it('no powers on a grid beat the global solver or the joint max-min', () => {
  const common = { ...NETWORK, users: 2, pilotSymbols: 1, precoder: 'conjugate', qos: 0 };
  const steps = Array.from({ length: 25 }, (_, i) => (i === 0 ? 0 : 0.1 * 0.7 ** (i - 1)));
  for (const [values, aim] of [
    [{ lsfd: 'none', solver: 'global' }, 'eeMbitPerJ'],
    [{ scheme: 'max-min' }, 'minRate'],
  ]) {
    const point = pointOf({ ...common, ...values });
    const statistics = anyStatisticsOf(point, 0);
    const best = allocate(statistics, point);
    const grid = steps.flatMap((a) =>
      steps.map((b) => outcomeOfWatts(statistics, point, Float64Array.of(a, b))[aim]),
    );
    expect(best.optimalityGap).toBeLessThan(2e-6);
    expect(Math.max(...grid)).toBeLessThan(best[aim] * (1 + 2e-6));
    expect(Math.max(...grid)).toBeGreaterThan(best[aim] * 0.9);
  }
});

it.each([
  [{ precoder: 'p-mmse', rateBound: ['hardening', 'ergodic'] }, 1],
  [{ precoder: 'lp-mmse', lsfd: ['none', 'optimal'], combinerPowers: ['full', 'allocated'] }, 1],
  [{ precoder: 'zero-forcing', uplinkPowerW: [0.05, 0.2], rateBound: ['hardening', 'ergodic'] }, 1],
  [{ precoder: 'p-mmse', uplinkPowerW: 0.2 }, 2],
  [{ precoder: 'p-mmse', uplinkPowerW: [0.05, 0.1, 0.2] }, 3],
  [{ precoder: 'lp-mmse', coefficients: 'per-user' }, 2],
])('both directions of %j take %i sets of statistics', (values, count) => {
  const { groups, points } = planOf({
    ...NETWORK,
    ...values,
    qos: 0,
    link: ['downlink', 'uplink'],
  });
  expect(groups).toHaveLength(count);
  for (const group of groups) {
    const shared = group.map((index) => points[index]);
    solveDrop(SOURCE, shared).outcomes.forEach(({ rates }, i) =>
      expect(rates).toEqual(solveDrop(SOURCE, [shared[i]]).outcomes[0].rates),
    );
  }
});

it.each([
  {
    link: 'downlink',
    precoder: 'lp-mmse',
    lsfd: ['none', 'optimal'],
    uplinkPowerW: [1, 2],
    userCircuitW: [0, 1],
    rateBound: ['hardening', 'ergodic'],
    combinerPowers: ['full', 'allocated'],
  },
  {
    precoder: 'p-mmse',
    scheme: 'fractional',
    apPowerW: [1, 2],
    coefficients: ['per-user', 'per-link'],
    fractionalKappa: [0, 1],
    lsfd: ['none', 'optimal'],
  },
  { precoder: 'p-mmse', scheme: 'equal-power', combinerPowers: ['full', 'allocated'] },
  { precoder: 'zero-forcing', combinerPowers: ['full', 'allocated'] },
])('the lists of %j have no effect, and give one point', (values) => {
  const { points, skipped } = planOf({ ...NETWORK, ...values });
  expect([points.length, skipped.length]).toEqual([1, 0]);
});

it('a user power that the uplink inherits tells points apart, also where no pilot uses it', () => {
  expect(new Set(planOf({ ...NETWORK, csi: 'perfect', userPowerW: [0.1, 0.2] }).digests).size).toBe(
    2,
  );
});

it.each([
  [{ rateBound: 'ergodic' }, /rateBound ergodic needs all estimates at the centre/],
  [{ solver: 'global' }, /solver global needs a receiver that stays as it is/],
])('%j is skipped with a local combiner', (values, reason) => {
  const { skipped } = planOf({ ...NETWORK, ...values, precoder: ['p-mmse', 'lp-mmse'] });
  expect(skipped).toMatchObject([{ precoder: 'lp-mmse', reason: expect.stringMatching(reason) }]);
});

it('a sweep says once that reported rates may miss the QoS, if a scheme heeds it', () => {
  const warningsOf = (scheme) => {
    const spec = specOf({ ...NETWORK, rateBound: 'ergodic', scheme });
    return planWarnings(spec, planSweep(spec));
  };
  expect(warningsOf(['max-ee', 'max-sum-rate'])).toEqual([
    expect.stringContaining('below the QoS'),
  ]);
  expect(warningsOf('max-min')).toEqual([]);
});

it('gains without positions cannot have a line of sight', () => {
  expect(() => solveNetwork([[-100], [-110]], { riceFactorDb: 3 })).toThrow(
    /riceFactorDb needs the angles/,
  );
});

it('no seeded drop fails', () => {
  const { solved, infeasible, failures } = stressUplink(250);
  expect(failures).toEqual([]);
  expect(Math.min(solved, 10 * infeasible)).toBeGreaterThan(100);
});

it('the kernels agree on seeded drops', () => {
  const kernels = ['native', 'wasm'].filter((kernel) => !kernelProblem(kernel));
  expect(sum(Array.from({ length: 40 }, (_, drop) => compareKernels(drop, kernels)))).toBeLessThan(
    1e-3,
  );
});
