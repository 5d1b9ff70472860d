import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { solveOn } from '../../support/gains.js';
import { expectWithin, sum } from '../../support/numbers.js';
import { linkStatisticsOf, pointOf, statisticsOf } from '../../support/points.js';
import { perLinkModels, stress } from '../../support/stress.js';
import { toRows } from '../../../libs/cellfree/src/linear-algebra.js';
import { packagePath } from '../../../libs/cellfree/src/package-root.js';
import { allocate } from '../../../libs/cellfree/src/power-control/allocate.js';

const casesOf = (name) =>
  JSON.parse(readFileSync(packagePath('test/fixtures', name), 'utf8')).cases;
const NOISE_W = 290 * 1.380649e-23 * 20e6 * 10 ** 0.9;
const PER_LINK = { precoder: 'conjugate', coefficients: 'per-link' };

/** The closed form of Ngo et al. for conjugate beamforming, from the gains and the watts alone. */
function conjugateRates(gainsDb, point, pilots, watts) {
  const gains = gainsDb.map((row) => row.map((db) => 10 ** (db / 10) / NOISE_W));
  const shares = (k, i) => (point.csi === 'perfect' ? k === i : pilots[k] === pilots[i]);
  const energy = point.userPowerW * point.pilotSymbols;
  const estimate = (row, k) =>
    point.csi === 'perfect'
      ? row[k]
      : (energy * row[k] ** 2) / (1 + energy * sum(row.filter((_, i) => shares(k, i))));
  const coherent = (k, i) =>
    point.antennas * sum(gains.map((row, m) => Math.sqrt(estimate(row, k) * watts[m][i]))) ** 2;
  return [...pilots].map((_, k, users) => {
    const leaks = sum(users.map((_, i) => (i !== k && shares(k, i) ? coherent(k, i) : 0)));
    const noise = 1 + leaks + sum(gains.map((row, m) => row[k] * sum(watts[m])));
    return (1 - point.pilotSymbols / 200) * Math.log2(1 + coherent(k, k) / noise);
  });
}

it('agrees with all 30 reference problems, by allocations that are feasible', () => {
  const cases = casesOf('per-link.json');
  expect(cases).toHaveLength(30);
  for (const { point: values, gainsDb, perLink, perUserMaxEe } of cases) {
    const solve = (scheme, leastRate = 0) => {
      const { outcome, point, statistics } = solveOn(gainsDb, { ...values, ...PER_LINK, scheme });
      if (outcome.status !== 'solved') return outcome;
      const watts = toRows(outcome.linkPowersW(), point.users);
      const rates = conjugateRates(gainsDb, point, statistics.pilots, watts);
      expectWithin(1e-9, outcome.sumRate, sum(rates));
      expect(Math.min(...rates)).toBeGreaterThanOrEqual(leastRate);
      expect(Math.max(...watts.map(sum))).toBeLessThanOrEqual(point.apPowerW * (1 + 1e-12));
      expect(watts.flat().filter((value, at) => value > 0 && !statistics.serves[at])).toEqual([]);
      return outcome;
    };
    expectWithin(1e-9, solve('equal-power').eeMbitPerJ, perLink.equalPowerEe);
    const fair = solve('max-min');
    expectWithin(2e-5, fair.minRate, perLink.maxMinRate);
    expectWithin(1e-9, Math.max(...fair.rates), fair.minRate);
    expect(fair.optimalityGap).toBeLessThan(1.1e-6);
    expect(fair.minRate * (1 + fair.optimalityGap)).toBeGreaterThanOrEqual(perLink.maxMinRate);

    const perUser = solveOn(gainsDb, values).outcome;
    for (const [outcome, measure, expected] of [
      [solve('max-ee', values.qos), 'eeMbitPerJ', perLink.maxEe],
      [solve('max-sum-rate', values.qos), 'sumRate', perLink.maxSumRate],
      [perUser, 'eeMbitPerJ', perUserMaxEe],
    ]) {
      expect(outcome.status).toBe(expected === null ? 'infeasible' : 'solved');
      if (expected !== null) expectWithin(1e-4, outcome[measure], expected);
    }
  }
});

it('is above the global per-user optimum where that is hard to find', () => {
  for (const { point, gainsDb, bestSumRate } of casesOf('local-optima.json')) {
    const { outcome } = solveOn(gainsDb, { ...point, ...PER_LINK });
    expect(outcome.sumRate).toBeGreaterThan(bestSumRate);
  }
});

it.each(['conjugate', 'l-mmse', 'lp-mmse'])('with %s, no simpler scheme is better', (precoder) => {
  const aims = { 'max-min': 'minRate', 'max-ee': 'eeMbitPerJ', 'max-sum-rate': 'sumRate' };
  let compared = 0;
  for (let drop = 0; drop < 12; drop++) {
    const point = pointOf({
      ...PER_LINK,
      precoder,
      aps: [1, 4, 12][drop % 3],
      users: [1, 3, 6, 6][drop % 4],
      antennas: 2,
      pilotSymbols: 2,
      clusters: drop < 6 ? 'all' : 'strongest-per-pilot',
      areaKm: 0.4,
      qos: drop % 2 ? 0 : 0.05,
      realizations: 32,
    });
    const [links, users] = [linkStatisticsOf(point, drop), statisticsOf(point, drop)];
    for (const [aim, measure] of Object.entries(aims)) {
      const ours = allocate(links, { ...point, scheme: aim });
      const rivals = [
        ...['equal-power', 'fractional'].map((scheme) => allocate(links, { ...point, scheme })),
        ...['equal-power', 'fractional', aim].map((scheme) =>
          allocate(users, { ...point, coefficients: 'per-user', fractionalExponent: -0.5, scheme }),
        ),
      ];
      for (const rival of rivals.filter(({ qosMet }) => qosMet)) {
        expect(ours[measure]).toBeGreaterThanOrEqual(rival[measure] * (1 - 1e-10));
        compared++;
      }
    }
  }
  expect(compared).toBeGreaterThan(80);
});

it('the max-min rate is the edge of feasibility', () => {
  for (let drop = 0; drop < 10; drop++) {
    const point = pointOf({ ...PER_LINK, aps: 15, users: 6, pilotSymbols: 1 + (drop % 6) });
    const solve = (changes) => allocate(linkStatisticsOf(point, drop), { ...point, ...changes });
    const { minRate } = solve({ scheme: 'max-min' });
    expect(solve({ qos: minRate })).toMatchObject({ status: 'solved', qosMet: true });
    expect(solve({ qos: minRate * (1 + 3e-6) }).status).toBe('infeasible');
    expect(solve({ qos: [0, 0, 0, 0, 0, minRate * 1.01] }).status).toBe('solved');
    expect(solve({ qos: [0, 0, 0, 0, 0, 1000] }).status).toBe('infeasible');
  }
});

it('proves max-min where the weakest user hardly hears the others', () => {
  const strong = [-93.8, -92, -91.5, -107.2, -104.4, -101.4];
  const gainsDb = strong.map((db, m) => [0, 1, 2].map((k) => (k === m % 3 ? db : -250)));
  const values = { ...PER_LINK, antennas: 4, pilotSymbols: 1, scheme: 'max-min' };
  expect(solveOn(gainsDb, values).outcome.optimalityGap).toBeLessThan(1e-6);
});

it.each(['fractional', 'max-min', 'max-ee'])('%s spends nothing on a blocked link', (scheme) => {
  const values = { ...PER_LINK, pilotSymbols: 1, qos: 0.1, fractionalExponent: -0.5, scheme };
  const gainsDb = [
    [-100, -Infinity],
    [-Infinity, -Infinity],
    [-110, -95],
    [-105, -104],
  ];
  const { outcome } = solveOn(gainsDb, values);
  const [, ...blocked] = outcome.linkPowersW().subarray(0, 4);
  expect(blocked).toEqual([0, 0, 0]);
});

it('no drop fails, from a QoS of 0 to past the edge', () => {
  const { failures, solved, infeasible } = stress(200, perLinkModels);
  expect(failures).toEqual([]);
  expect(Math.min(solved, infeasible)).toBeGreaterThan(20);
});

const CORRELATED = { ...PER_LINK, aps: 20, antennas: 4, areaKm: 0.2, angularSpreadDeg: 15 };

it('with correlated conjugate beams, it reaches the optimum that SLSQP finds from max-min', () => {
  const point = pointOf({ ...CORRELATED, users: 3, scheme: 'max-sum-rate' });
  expect(allocate(linkStatisticsOf(point, 85), point).sumRate).toBeGreaterThan(12.415);
});

it.each([
  ['max-sum-rate', 'sumRate'],
  ['max-ee', 'eeMbitPerJ'],
])('with correlated conjugate beams, %s is never below max-min', (scheme, measure) => {
  const point = pointOf({ ...CORRELATED, users: 6, qos: 0, scheme });
  for (let drop = 0; drop < 60; drop++) {
    const statistics = linkStatisticsOf(point, drop);
    const fair = allocate(statistics, { ...point, scheme: 'max-min' });
    expect(allocate(statistics, point)[measure]).toBeGreaterThan(fair[measure] * (1 - 1e-10));
  }
});

it('max-ee holds at its QoS a user whose traffic costs more than it brings', () => {
  const point = pointOf({
    ...CORRELATED,
    users: 4,
    apPowerW: 0.001,
    qos: 0.01,
    pilotSymbols: 2,
    apCircuitW: 0,
    backhaulWPerGbps: 100,
    pilotAssignment: 'random',
    clusters: 'strongest-per-pilot',
    angularSpreadDeg: 90,
  });
  const outcome = allocate(linkStatisticsOf(point, 1917), point);
  expect(outcome.status).toBe('solved');
  expectWithin(1e-4, outcome.rates[2], 0.01);
});
