import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { PRECODERS } from '@libs/cellfree';
import { solveDrop, solveNetwork } from '@libs/sdk';
import { toEntries, planSweep, resolveSpec } from '@libs/sweep';
import { Cluster, localRun } from '../support/cluster.js';
import { expectWithin } from '../support/numbers.js';
import { stressTextbook } from '../support/textbook.js';

const { cases } = JSON.parse(readFileSync(new URL('../fixtures/textbook.json', import.meta.url)));
const planOf = (sweep) => planSweep(resolveSpec({ entries: toEntries(sweep) }).spec);

describe.each(cases.map((each, index) => [index, each]))("NumPy's case %i", (_, reference) => {
  it.each(Object.keys(reference.expected))(
    'has the same pilots, clusters and rates with %s',
    (precoder) => {
      const { rates, rateStdError, eeMbitPerJ } = reference.expected[precoder];
      const realizations = reference.realizations / 8;
      const local = precoder === 'conjugate' ? { coefficients: 'per-link' } : {};
      const ours = solveDrop(0, { ...reference.point, ...local, precoder, realizations });
      expect(ours.pilots).toEqual(reference.pilots);
      expect(rates.map((_, k) => ours.serves.filter((row) => row[k]).length)).toEqual(
        reference.servingAps,
      );
      const tolerance = 5 * rateStdError * Math.sqrt(1 + 8) || 1e-5;
      rates.forEach((rate, k) => expect(Math.abs(ours.rates[k] - rate)).toBeLessThan(tolerance));
      expectWithin(rateStdError ? 0.005 : 1e-5, ours.eeMbitPerJ, eeMbitPerJ);
    },
  );
});

describe('limits of the model', () => {
  const site = { ...cases[0].point, realizations: 2000 };
  const allAps = { ...site, clusters: 'all' };

  it.each([
    ['p-mmse', 'mmse'],
    ['lp-mmse', 'l-mmse'],
  ])('%s with all APs is %s', (partial, full) => {
    const [a, b] = [partial, full].map((precoder) => solveDrop(0, { ...allAps, precoder }));
    expect(a.rates).toEqual(b.rates);
    expect(solveDrop(0, { ...site, precoder: partial, clusters: 'gain-share' }).rates).not.toEqual(
      solveDrop(0, { ...site, precoder: full, clusters: 'gain-share' }).rates,
    );
  });

  it.each([15, 'none'])(
    'p-rzf with all APs tends to zero-forcing as the pilot power grows, at a spread of %s',
    (angularSpreadDeg) => {
      const gaps = [1e-5, 1e-3, 0.1, 10].map((userPowerW) => {
        const point = {
          ...allAps,
          pilotSymbols: 6,
          angularSpreadDeg,
          userPowerW,
          realizations: 20_000,
        };
        const [rzf, zf] = ['p-rzf', 'zero-forcing'].map((precoder) =>
          solveDrop(0, { ...point, precoder }).theta.flat(),
        );
        return Math.max(...zf.map((value, link) => Math.abs(rzf[link] / value - 1)));
      });
      expect(gaps[0]).toBeGreaterThan(0.5);
      expect(gaps[1]).toBeGreaterThan(gaps[2]);
      // Without correlation the two draw in another order, so noise remains.
      expect(gaps[3]).toBeLessThan(angularSpreadDeg === 'none' ? 0.06 : 0.01);
    },
  );

  it.each([
    ['conjugate', 1e-9],
    ['p-mmse', 0.01],
    ['lp-mmse', 0.01],
  ])('renumbering the APs changes nothing but noise with %s', (precoder, share) => {
    const point = { ...site, precoder, realizations: 100_000 };
    const a = solveDrop(0, point);
    const b = solveDrop(0, { ...point, apPositions: site.apPositions.toReversed() });
    expect(b.pilots).toEqual(a.pilots);
    expect(b.serves.toReversed()).toEqual(a.serves);
    expectWithin(share, b.rates, a.rates);
  });

  it('l-mmse at a single AP is mmse, with one coefficient for each user', () => {
    const point = { aps: 1, antennas: 5, users: 3, pilotSymbols: 2, areaKm: 0.2, realizations: 64 };
    for (const angularSpreadDeg of ['none', 20]) {
      const [local, central] = ['l-mmse', 'mmse'].map((precoder) =>
        solveDrop(1, { ...point, angularSpreadDeg, precoder, coefficients: 'per-user' }),
      );
      expectWithin(1e-3, local.theta.flat(), central.theta.flat());
      expectWithin(1e-3, local.gamma.flat(), central.gamma.flat());
    }
  });

  it('a parameter without effect changes no bit', () => {
    const point = { aps: 12, users: 6, pilotSymbols: 3, precoder: 'p-mmse', realizations: 32 };
    const same = (values, idle) =>
      expect(solveDrop(0, { ...point, ...values, ...idle })).toEqual(
        solveDrop(0, { ...point, ...values }),
      );
    same({}, { angularSpreadDeg: 10, clusterShare: 0.5 });
    same({ pilotSymbols: 6 }, { pilotAssignment: 'greedy' });
    same(
      { csi: 'perfect', precoder: 'zero-forcing' },
      { pilotAssignment: 'random', userPowerW: 1 },
    );
  });
});

it.each(Object.keys(PRECODERS))(
  'blocked links and a blocked AP leave every rate of %s above 0',
  (precoder) => {
    const gainsDb = [
      [-100, -Infinity, -110],
      [-Infinity, -Infinity, -Infinity],
      [-108, -101, -Infinity],
      [-Infinity, -112, -99],
      [-115, -109, -111],
    ];
    for (const coefficients of PRECODERS[precoder].perLink
      ? ['per-user', 'per-link']
      : ['per-user']) {
      const point = {
        antennas: 2,
        pilotSymbols: 2,
        pilotAssignment: 'greedy',
        scheme: 'fractional',
      };
      const { rates } = solveNetwork(gainsDb, { ...point, precoder, coefficients });
      expect(Math.min(...rates)).toBeGreaterThan(0);
    }
  },
);

describe('a sweep', () => {
  const shared = { users: 8, pilotSymbols: 4, csi: 'imperfect', precoder: 'p-mmse' };

  it('shares statistics between schemes, QoS and power limits, unless pilots are greedy', () => {
    const sweep = { ...shared, apPowerW: [0.1, 1], qos: [0, 1], scheme: ['max-ee', 'fractional'] };
    expect(planOf({ ...sweep, pilotAssignment: 'least-interference' }).groups).toHaveLength(1);
    expect(planOf({ ...sweep, pilotAssignment: 'greedy' }).groups).toHaveLength(2);
  });

  it.each([
    [{ precoder: 'zero-forcing', clusters: 'dcc' }, /all APs to serve all users.*p-rzf/],
    [
      { coefficients: 'per-link' },
      /p-mmse forms one over many APs; use per-user, or the precoder lp-mmse/,
    ],
    [
      { precoder: 'zero-forcing', aps: 4, antennas: 4, pilotAssignment: 'random' },
      /random may put 7 on one/,
    ],
  ])('skips %j, and names a point that works', (values, reason) => {
    expect(() => planOf({ ...shared, ...values })).toThrow(reason);
  });

  it.each([
    [
      { aps: 1, antennas: 129, angularSpreadDeg: 5 },
      /antennas must be at most 128 with angularSpreadDeg/,
    ],
    [{ aps: 1, antennas: 129, precoder: 'l-mmse' }, /antennas must be at most 128 with a local/],
    [
      { aps: 100, antennas: 80, angularSpreadDeg: ['none', 5] },
      /antennas² × users must be at most 4,000,000/,
    ],
    [
      { aps: 1000, users: 150, precoder: ['mmse', 'lp-mmse'] },
      /aps × users² must be at most 20,000,000/,
    ],
    [
      { aps: 1000, users: 150, precoder: 'mr', coefficients: 'per-link' },
      /users² .* with per-link/,
    ],
    [{ aps: 1000, users: 500, clusters: 'dcc' }, /users³ must be at most/],
  ])('refuses the size of %j', (values, message) => {
    expect(() => planOf({ ...shared, ...values })).toThrow(message);
  });

  it('judges a size only at the points that a limit is for', () => {
    const sweep = { ...shared, aps: 4, antennas: [4, 200], angularSpreadDeg: [15, 'none'] };
    expect(() => planOf(sweep)).toThrow(/at most 128/);
    expect(
      planOf({ ...sweep, together: ['antennas', 'angularSpreadDeg'], scheme: 'max-min' }).points,
    ).toHaveLength(2);
  });

  it('of all precoders has the same bytes locally and through the queue', async () => {
    const sweep = {
      ...shared,
      aps: 10,
      antennas: 2,
      precoder: Object.keys(PRECODERS),
      clusters: ['all', 'dcc'],
      pilotAssignment: 'greedy',
      angularSpreadDeg: 15,
      scheme: 'fractional',
      realizations: 40,
      drops: 6,
    };
    const cluster = await Cluster.start();
    const [{ api }, , local] = await Promise.all([
      cluster.server(),
      cluster.worker(),
      localRun(sweep, 1),
    ]);
    const id = await api.submit({ ...sweep, dropsPerJob: 2 });
    await api.reaches(id, 'completed');
    expect(local().trim().split('\n')).toHaveLength(1 + 13);
    expect(await api.text(`/v1/sweeps/${id}/results?format=csv`)).toBe(local());
  });
});

it('no seeded drop across the parameters of the textbook fails', () => {
  const { solved, failures } = stressTextbook(250);
  expect(failures).toEqual([]);
  expect(solved).toBeGreaterThan(150);
});
