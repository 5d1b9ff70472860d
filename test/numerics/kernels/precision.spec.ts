import { expect, it } from 'vitest';
import { solveDrop } from '@libs/sdk';
import { listCaveats, makeSweep, resolveSpec, toEntries } from '@libs/sweep';
import { keyOf } from '../../../libs/sweep/src/plan/sweep.js';
import { Tally } from '../../../libs/sweep/src/summary/tally.js';

const NETWORK = {
  aps: 6,
  antennas: 4,
  users: 3,
  realizations: 16,
  scheme: 'fractional',
  areaKm: 0.1,
};
const LOSSES_DB = [80, 70, 60, 50, 40, 30, 20, 10, 0];

/** Far above the noise, 10 dB more gain give each user log₂ 10 more bits in each data symbol. */
const expectedRates = (atFirst, lossDb) =>
  atFirst.map((rate) => rate + (0.985 * Math.log2(10) * (LOSSES_DB[0] - lossDb)) / 10);

function listStatuses(point) {
  const drops = LOSSES_DB.map((pathLossDbAt1Km) =>
    solveDrop(0, { ...NETWORK, ...point, pathLossDbAt1Km }),
  );
  drops.forEach(({ status, reason, rates }, i) => {
    if (status === 'failed') expect(reason).toMatch(/rounding.*user \d.*pathLossDbAt1Km/);
    else
      expectedRates(drops[0].rates, LOSSES_DB[i]).forEach((rate, k) =>
        expect(Math.abs(rates[k] - rate), `at ${LOSSES_DB[i]} dB`).toBeLessThan(0.015),
      );
  });
  return drops.map(({ status }) => status);
}

it.each([
  { precoder: 'lp-mmse' },
  { precoder: 'lp-mmse', kernel: 'wasm', coefficients: 'per-user', csi: 'perfect' },
  { precoder: 'lp-mmse', link: 'uplink' },
  { precoder: 'zero-forcing', angularSpreadDeg: 10 },
  { precoder: 'zero-forcing', angularSpreadDeg: 10, link: 'uplink', rateBound: 'ergodic' },
])('at an absurd SNR, a drop of %j is right or fails with that reason', (point) => {
  const statuses = listStatuses(point);
  expect([statuses[1], statuses.at(-1)]).toEqual(['solved', 'failed']);
});

it.each([
  { precoder: 'p-mmse' },
  { precoder: 'zero-forcing' },
  { precoder: 'lp-mmse', kernel: 'reference' },
])('%j has the precision for such an SNR', (point) =>
  expect(listStatuses(point)).not.toContain('failed'),
);

it('a drop in which shared pilots limit every rate is solved at any SNR', () => {
  const point = { ...NETWORK, precoder: 'lp-mmse', users: 4, pilotSymbols: 2 };
  const [usual, absurd] = [80, 0].map((pathLossDbAt1Km) =>
    solveDrop(0, { ...point, pathLossDbAt1Km }),
  );
  usual.rates.forEach((rate, k) => expect(absurd.rates[k]).toBeCloseTo(rate, 3));
});

it('a run warns of the points that release 0.2 stored at such an SNR, and of no others', () => {
  const values = {
    ...NETWORK,
    csi: 'imperfect',
    precoder: ['lp-mmse', 'p-mmse'],
    pathLossDbAt1Km: [0, 136],
    drops: 1,
    kernel: 'wasm',
  };
  const sweep = makeSweep(resolveSpec({ entries: toEntries(values) }));
  const tally = new Tally(3, false);
  tally.count(0, { status: 'infeasible' });
  const caveatsOf = (origin) => {
    const ledgers = sweep.plan.points.map((_, point) => ({
      key: keyOf(sweep, point),
      done: [{ from: 0, to: 1 }],
      summary: { ...tally.summary(), origin },
    }));
    return listCaveats(sweep, new Map(ledgers.map((ledger) => [ledger.key, ledger]))).filter(
      (text) => text.includes('120 dB'),
    );
  };
  expect(caveatsOf(2)).toEqual([expect.stringMatching(/^1 point came from release 0.2.*--fresh/)]);
  expect(caveatsOf(3)).toEqual([]);
});
