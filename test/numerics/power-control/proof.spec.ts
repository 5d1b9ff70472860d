import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { solveOn } from '../../support/gains.js';
import { expectWithin, sum } from '../../support/numbers.js';
import { pointOf, statisticsOf } from '../../support/points.js';
import { toRows } from '../../../libs/cellfree/src/linear-algebra.js';
import { packagePath } from '../../../libs/cellfree/src/package-root.js';
import { gapAdvice } from '../../../libs/cellfree/src/power-control/advice.js';
import { allocate } from '../../../libs/cellfree/src/power-control/allocate.js';

const { cases } = JSON.parse(readFileSync(packagePath('test/fixtures/local-optima.json'), 'utf8'));
const NOISE_W = 290 * 1.380649e-23 * 20e6 * 10 ** 0.9;

it("at a local optimum the default solver's gap covers the global one, which `global` reaches", () => {
  expect(cases).toHaveLength(12);
  for (const { point: values, gainsDb, releasedSumRate, bestSumRate } of cases) {
    const { outcome: local, point } = solveOn(gainsDb, values);
    expectWithin(1e-7, local.sumRate, releasedSumRate);
    expect(local.sumRate * (1 + local.optimalityGap)).toBeGreaterThan(bestSumRate);
    expect(gapAdvice(point, local.optimalityGap)).toContain('solver=global');

    const { outcome: best } = solveOn(gainsDb, { ...values, solver: 'global' });
    expectWithin(1e-6, best.sumRate, bestSumRate);
    expect(best).toMatchObject({ qosMet: true });
    expect(best.optimalityGap).toBeLessThanOrEqual(1e-6);
  }
});

it("proves the optimum at the paper's defaults", () => {
  for (const csi of ['perfect', 'imperfect']) {
    const point = pointOf({ aps: 60, csi, realizations: 48 });
    const { optimalityGap } = allocate(statisticsOf(point, 0), point);
    expect(optimalityGap).toBeGreaterThan(0);
    expect(optimalityGap).toBeLessThan(1e-9);
    expect(gapAdvice(point, optimalityGap)).toBeUndefined();
  }
});

/** The best of each aim on a grid of powers, even in their logarithms, and pushed out to the limit too. */
function bestOnGrid({ theta, gamma, serves }, point, steps) {
  const { users, aps } = point;
  const [loads, leaks] = [toRows(theta, users), toRows(gamma, users)];
  const sizes = leaks.map((_, k) => sum(toRows(serves, users).map((row) => row[k])));
  const limit = point.apPowerW / NOISE_W;
  const reach = leaks.map((_, k) => limit / Math.max(...loads.map((row) => row[k])));
  const times = (row, powers) => row.reduce((total, value, k) => total + value * powers[k], 0);
  const best = { 'max-ee': 0, 'max-sum-rate': 0, 'max-min': 0 };
  const shares = Array.from({ length: steps }, (_, i) =>
    i === 0 ? 0 : 10 ** ((4 * (i + 1)) / steps - 4),
  );
  for (let at = 1; at < steps ** users; at++) {
    const ray = reach.map((most, k) => most * shares[Math.floor(at / steps ** k) % steps]);
    const radiated = loads.map((row) => times(row, ray));
    const full = limit / Math.max(...radiated);
    for (const scale of full > 1 ? [1, full] : [full]) {
      const rates = ray.map(
        (power, k) =>
          (1 - point.pilotSymbols / 200) *
          Math.log2(1 + power / (1 / scale + times(leaks[k], ray))),
      );
      best['max-min'] = Math.max(best['max-min'], Math.min(...rates));
      if (Math.min(...rates) < point.qos) continue;
      const fixedW = 9 + aps * (0.2 * point.antennas + 0.2);
      const trafficW = point.backhaulWPerGbps * 0.02 * times(sizes, rates);
      const watts = (scale * sum(radiated) * NOISE_W) / 0.388 + fixedW + trafficW;
      best['max-ee'] = Math.max(best['max-ee'], (20 * sum(rates)) / watts);
      best['max-sum-rate'] = Math.max(best['max-sum-rate'], sum(rates));
    }
  }
  return best;
}

it('no point of a dense grid is above a proven bound, or above the global optimum', () => {
  const networks = fc.record({
    users: fc.constantFrom(2, 2, 3),
    aps: fc.integer({ min: 2, max: 6 }),
    antennas: fc.constantFrom(1, 4, 16),
    pilotSymbols: fc.constantFrom(1, 1, 2, 3),
    clusters: fc.constantFrom('all', 'gain-share'),
    backhaulWPerGbps: fc.constantFrom(0.25, 100),
    apPowerW: fc.constantFrom(0.02, 0.2, 5),
    areaKm: fc.constantFrom(0.2, 0.5),
    qos: fc.constantFrom(0, 0.02, 0.02, 0.3),
  });
  const measures = { 'max-ee': 'eeMbitPerJ', 'max-sum-rate': 'sumRate', 'max-min': 'minRate' };
  let missed = 0;
  const property = fc.property(networks, fc.nat(1e6), (values, drop) => {
    const point = pointOf({ ...values, precoder: 'conjugate' });
    const statistics = statisticsOf(point, drop);
    const grid = bestOnGrid(statistics, point, point.users === 2 ? 100 : 24);
    for (const [scheme, measure] of Object.entries(measures)) {
      if (grid[scheme] === 0) continue;
      for (const solver of ['newton', 'paper', 'global']) {
        const outcome = allocate(statistics, { ...point, scheme, solver });
        expect(outcome.optimalityGap).not.toBeNull();
        expect(outcome[measure] * (1 + outcome.optimalityGap)).toBeGreaterThan(
          grid[scheme] * (1 - 1e-13),
        );
        if (solver === 'global') expect(outcome.optimalityGap).toBeLessThanOrEqual(1e-6);
        else if (outcome[measure] < 0.999 * grid[scheme]) missed++;
      }
    }
  });
  fc.assert(property, { seed: 1704, numRuns: 60 });
  expect(missed).toBeGreaterThan(0);
});
