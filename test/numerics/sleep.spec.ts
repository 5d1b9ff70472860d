import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runSweep, solveDrop, solveNetwork } from '@libs/sdk';
import { planSweep, resolveSpec, toEntries } from '@libs/sweep';
import { expectWithin, mean } from '../support/numbers.js';

// From NumPy. `best` has the highest EE of all 4,095 sets that meet the QoS.
const { cases } = JSON.parse(readFileSync(new URL('../fixtures/sleep.json', import.meta.url)));
const listAwake = ({ awake }) => awake.flatMap((isAwake, m) => (isAwake ? [m] : []));
const planOf = (sweep) => planSweep(resolveSpec({ entries: toEntries(sweep) }).spec);

it.each(['none', 'weakest'])('sleep %s keeps the APs and has the EE that NumPy finds', (sleep) => {
  for (const reference of cases) {
    const ours = solveNetwork(reference.gainsDb, { ...reference.point, sleep, awakeAps: 5 });
    expect(listAwake(ours)).toEqual(reference[sleep].awake);
    expectWithin(1e-6, ours.eeMbitPerJ, reference[sleep].eeMbitPerJ);
  }
});

it('the search meets the QoS, and is on average within 1% of the best of all sets', () => {
  const shares = cases.map(({ gainsDb, point, best }) => {
    const ours = solveNetwork(gainsDb, { ...point, sleep: 'search' });
    expect(Math.min(...ours.rates)).toBeGreaterThan(point.qos - 1e-6);
    return ours.eeMbitPerJ / best.eeMbitPerJ;
  });
  expect(Math.max(...shares)).toBeLessThan(1 + 1e-6);
  expect(mean(shares)).toBeGreaterThan(0.99);
});

it.each(['downlink', 'uplink'])(
  'on the %s, a sleeping AP is as if it were not there, but for its own watts',
  (link) => {
    const point = {
      link,
      precoder: 'lp-mmse',
      pilotSymbols: 1,
      clusters: 'strongest',
      clusterSize: 2,
      qos: 0.1,
      realizations: 32,
    };
    const { gainsDb } = cases[0];
    const asleep = solveNetwork(gainsDb, {
      ...point,
      sleep: 'weakest',
      awakeAps: 4,
      apSleepW: 0.25,
    });
    const absent = solveNetwork(
      gainsDb.filter((_, m) => asleep.awake[m]),
      { ...point, staticW: 9 + 8 * 0.25 },
    );
    expect(asleep.status).toBe('solved');
    expect([asleep.rates, asleep.totalPowerW]).toEqual([absent.rates, absent.totalPowerW]);
  },
);

it('the search keeps more antennas than users for zero-forcing, however much an AP costs', () => {
  const point = { aps: 12, users: 4, apCircuitW: 50, qos: 0, realizations: 32, sleep: 'search' };
  expect(listAwake(solveDrop(0, point))).toHaveLength(5);
  expect(listAwake(solveDrop(0, { ...point, precoder: 'conjugate' })).length).toBeLessThan(5);
});

it('all APs stay awake where no set meets the QoS', () => {
  for (const scheme of ['max-ee', 'equal-power'])
    expect(
      solveDrop(0, { aps: 8, users: 2, qos: 40, scheme, sleep: 'search', realizations: 16 }).awake,
    ).not.toContain(false);
});

it('each scheme and power model of a sweep has a search of its own', async () => {
  const common = { aps: 10, users: 2, qos: 0, csi: 'imperfect', sleep: 'search', realizations: 16 };
  const { points } = await runSweep({
    ...common,
    scheme: ['max-ee', 'max-min'],
    apCircuitW: [0.01, 5],
    drops: 1,
  });
  for (const { scheme, apCircuitW, meanAwakeAps } of points)
    expect(meanAwakeAps).toBe(listAwake(solveDrop(0, { ...common, scheme, apCircuitW })).length);
  expect(new Set(points.map(({ meanAwakeAps }) => meanAwakeAps)).size).toBeGreaterThan(2);
});

it('a search with a QoS that follows the set is skipped', () => {
  const { skipped } = planOf({
    sleep: 'search',
    qos: [1, 'equal-power'],
    csi: 'perfect',
    scheme: 'max-ee',
  });
  expect(skipped).toMatchObject([
    { qos: 'equal-power', reason: expect.stringContaining('give qos as a number') },
  ]);
});

it('a grid has its APs at the centres of equal squares, row by row', () => {
  const { apPositions } = solveDrop(0, { aps: 4, users: 1, placement: 'grid', realizations: 1 });
  expect(apPositions).toEqual([
    [250, 250],
    [750, 250],
    [250, 750],
    [750, 750],
  ]);
});

it('strongest gives each user its strongest APs, and a tie to the first', () => {
  const gainsDb = [
    [-100, -120],
    [-110, -100],
    [-110, -90],
  ];
  const { serves } = solveNetwork(gainsDb, {
    precoder: 'conjugate',
    clusters: 'strongest',
    clusterSize: 2,
  });
  expect(serves).toEqual([
    [true, false],
    [true, true],
    [false, true],
  ]);
});
