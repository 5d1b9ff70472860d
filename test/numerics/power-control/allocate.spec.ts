import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { expectWithin, sum } from '../../support/numbers.js';
import { pointOf, statisticsOf } from '../../support/points.js';
import { stress } from '../../support/stress.js';
import { packagePath } from '../../../libs/cellfree/src/package-root.js';
import { allocate } from '../../../libs/cellfree/src/power-control/allocate.js';

const CASES = JSON.parse(readFileSync(packagePath('test/fixtures/power-control.json'), 'utf8'));
const NOISE_W = 290 * 1.380649e-23 * 20e6 * 10 ** 0.9;

const flat = ({ theta, gamma }) => ({
  serves: Uint8Array.from(theta.flat(), () => 1),
  theta: Float64Array.from(theta.flat()),
  gamma: Float64Array.from(gamma.flat()),
});
const times = (matrix, vector) =>
  matrix.map((row) => sum(row.map((value, k) => value * vector[k])));

function ratesOf({ gamma, users, apPowerW }, eta) {
  const powers = [...eta].map((share) => (share * apPowerW) / NOISE_W);
  return times(gamma, powers).map(
    (interference, k) => (1 - users / 200) * Math.log2(1 + powers[k] / (1 + interference)),
  );
}

function expectWithinConstraints(problem, eta) {
  const { theta, qos, users } = problem;
  const equal = ratesOf(problem, Array(users).fill(1 / Math.max(...theta.map(sum))));
  const least = (k) =>
    qos === 'equal-power' ? equal[k] : qos === 'equal-power-min' ? Math.min(...equal) : qos;
  expect(Math.max(...times(theta, eta))).toBeLessThanOrEqual(1 + 1e-8);
  ratesOf(problem, eta).forEach((rate, k) => expect(rate).toBeGreaterThanOrEqual(least(k) - 1e-8));
}

describe.each(['newton', 'paper'])('the %s solver', (solver) => {
  it('agrees with all 26 reference problems', () => {
    expect(CASES).toHaveLength(26);
    for (const problem of CASES) {
      const { aps, users, apPowerW, qos, csi, expected } = problem;
      const solve = (scheme) =>
        allocate(flat(problem), pointOf({ aps, users, apPowerW, qos, csi, scheme, solver }));
      const [best, fastest] = [solve('max-ee'), solve('max-sum-rate')];
      expectWithin(1e-9, solve('equal-power').eeMbitPerJ, expected.equalPowerEeMbitPerJ);
      expectWithin(1e-6, solve('max-min').minRate, expected.maxMinRate);
      expect([best.status, fastest.status]).toEqual(
        Array(2).fill(expected.feasible ? 'solved' : 'infeasible'),
      );
      if (!expected.feasible) continue;
      expectWithin(1e-6, best.eeMbitPerJ, expected.maxEeMbitPerJ);
      expectWithin(1e-6, fastest.sumRate, expected.maxSumRate);
      for (const { eta } of [best, fastest]) expectWithinConstraints(problem, eta);
    }
  });

  it.each([0, 0.5, [0, 9, 0.1]])('fills water where no AP limit binds, with a QoS of %j', (qos) => {
    // The third user is so costly that without a QoS it gets nothing.
    const radiatedW = [1e-3, 2e-2, 5];
    const theta = Array(4).fill(radiatedW.map((watts) => watts / 4 / NOISE_W));
    const costs = radiatedW.map((watts) => watts / 0.388);
    const floors = costs.map((_, k) => 2 ** ((qos[k] ?? qos) / (1 - 3 / 200)) - 1);
    let [level, powers] = [1, []];
    for (let step = 0; step < 200; step++) {
      powers = costs.map((cost, k) => Math.max(floors[k], 1 / (level * cost) - 1));
      level = sum(powers.map(Math.log1p)) / (times([costs], powers)[0] + 9 + 4 * 0.4);
    }
    const point = pointOf({
      aps: 4,
      users: 3,
      apPowerW: 10,
      csi: 'perfect',
      solver,
      [Array.isArray(qos) ? 'qosPerUser' : 'qos']: qos,
    });
    const { eta } = allocate(flat({ theta, gamma: Array(9).fill(0) }), point);
    expect(powers[2]).toBe(floors[2]);
    powers.forEach((power, k) =>
      expect(Math.abs((eta[k] * 10) / NOISE_W - power)).toBeLessThan(1e-5 * (1 + power)),
    );
  });
});

const networks = fc
  .record({
    users: fc.integer({ min: 1, max: 10 }),
    spare: fc.constantFrom(1, 2, 5, 20, 50),
    apPowerW: fc.constantFrom(0.001, 0.02, 0.2, 2, 10),
    qos: fc.constantFrom(0, 0.01, 0.3, 1, 3, 'equal-power', 'equal-power-min'),
    csi: fc.constantFrom('perfect', 'imperfect'),
    drop: fc.nat(1e6),
  })
  .map(({ spare, drop, ...values }) => ({
    drop,
    point: pointOf({ ...values, aps: values.users + spare, realizations: 48 }),
  }));

function forFeasibleNetworks(check) {
  const property = fc.property(networks, ({ point, drop }) => {
    const statistics = statisticsOf(point, drop);
    const solve = (changes) => allocate(statistics, { ...point, ...changes });
    fc.pre(solve().status !== 'infeasible');
    check(solve);
  });
  fc.assert(property, { seed: 1704, numRuns: 300 });
}

it('EE never falls from one step to the next', () => {
  forFeasibleNetworks((solve) => {
    for (const { history } of [solve({ solver: 'newton' }), solve({ solver: 'paper' })]) {
      history
        .slice(1)
        .forEach((ee, step) => expect(ee).toBeGreaterThanOrEqual(history[step] * (1 - 1e-12)));
    }
  });
});

it('max-ee is at least equal power wherever that meets the QoS', () => {
  forFeasibleNetworks((solve) => {
    const equal = solve({ scheme: 'equal-power' });
    fc.pre(equal.qosMet);
    expect(solve().eeMbitPerJ).toBeGreaterThanOrEqual(equal.eeMbitPerJ * (1 - 1e-12));
  });
});

it("Newton's method and the paper's reach the same optimum", () => {
  forFeasibleNetworks((solve) =>
    expectWithin(1e-6, solve().eeMbitPerJ, solve({ solver: 'paper' }).eeMbitPerJ),
  );
});

it('the max-min rate is the edge of feasibility', () => {
  forFeasibleNetworks((solve) => {
    const { minRate } = solve({ scheme: 'max-min' });
    expect(solve({ qos: minRate })).toMatchObject({ status: 'solved', qosMet: true });
    expect(solve({ qos: minRate * (1 + 1e-6) }).status).toBe('infeasible');
  });
});

it('with the rates of equal power as the QoS, equal power is all that is left', () => {
  forFeasibleNetworks((solve) => {
    expectWithin(
      1e-6,
      solve({ qos: 'equal-power' }).eeMbitPerJ,
      solve({ scheme: 'equal-power' }).eeMbitPerJ,
    );
  });
});

it('no drop fails across the ranges of the paper, or with the models beyond it', () => {
  const beyond = (pick, users) => ({
    precoder: pick('zero-forcing', 'conjugate'),
    antennas: pick(1, 2, 4),
    pilotSymbols: pick(users, Math.ceil(users / 2)),
    propagation: pick('cost-hata', 'three-slope', 'umi'),
    scheme: pick('max-ee', 'max-sum-rate'),
  });
  for (const { failures, solved, infeasible } of [stress(2000), stress(1000, beyond)]) {
    expect(failures).toEqual([]);
    expect(Math.min(solved, infeasible)).toBeGreaterThan(100);
  }
});

it('circuit power counts for each antenna, and backhaul power for each AP', () => {
  const point = pointOf({ aps: 5, antennas: 3, users: 2, scheme: 'equal-power' });
  const { totalPowerW, radiatedPowerW, sumRate } = allocate(statisticsOf(point, 0), point);
  expectWithin(
    1e-12,
    totalPowerW,
    radiatedPowerW / 0.388 + 9 + 15 * 0.2 + 5 * 0.2 + 5 * 0.25 * 0.02 * sumRate,
  );
});
