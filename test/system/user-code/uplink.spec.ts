import { expect, it } from 'vitest';
import { expectWithin } from '../../support/numbers.js';
import { needsPython } from '../../support/schemes.js';
import { fileWith, solveWith } from '../../support/user-code.js';

const POINT = {
  link: 'uplink',
  aps: 5,
  antennas: 2,
  users: 4,
  pilotSymbols: 2,
  areaKm: 0.3,
  uplinkPowerW: 0.3,
  realizations: 64,
  qos: 0,
};
const solve = (values) => solveWith('.', { ...POINT, ...values });

const SCHEME = `
export function allocate(drop) {
  const watts = [1, 0.5, 0.1, 0].map((share) => share * drop.limitW);
  const heard = drop.interference[1].reduce((sum, each, i) => sum + each * watts[i], 1);
  drop.record('sinr', (drop.signal[1] * watts[1]) / heard);
  drop.record('isAsStated', drop.coefficients === 'per-user' && drop.apPowerW === 0.3 &&
    drop.share.join(';') === '1,0,0,0;0,1,0,0;0,0,1,0;0,0,0,1');
  drop.record('tried', drop.evaluate({ powers: watts }).rates[1]);
  return watts;
}
export const measure = (drop) => ({ watts: drop.powers[1] });`;

it.each([
  [{ precoder: 'p-mmse' }, true],
  [{ precoder: 'lp-mmse', lsfd: 'none' }, true],
  [{ precoder: 'lp-mmse' }, false],
  [{ precoder: 'p-mmse', rateBound: 'ergodic' }, false],
])(
  "one's own scheme under %j has the terms of full power; its rates are theirs: %s",
  (values, isFixed) => {
    const file = fileWith('mine.mjs', SCHEME);
    const { rates, measures, userPowersW } = solve({ ...values, scheme: file, measures: file });
    expect(userPowersW).toEqual([0.3, 0.15, 0.03, 0]);
    expect(measures).toMatchObject({ isAsStated: 1, tried: rates[1], watts: 0.15 });
    const promised = 0.99 * Math.log2(1 + measures.sinr);
    if (isFixed) expectWithin(1e-12, rates[1], promised);
    else expect(rates[1]).toBeGreaterThan(promised * (1 + 1e-6));
  },
);

it('a user above its limit fails the drop, and is named', () => {
  const scheme = fileWith('loud.mjs', 'export const allocate = () => [0.1, 0.4, 0.1, 0.1];');
  expect(solve({ scheme }).reason).toMatch(
    /loud.mjs: .* user 1 send 0.4 W, above uplinkPowerW = 0.3/,
  );
});

const MMSE = `
import numpy as np
def beams(drop, estimates):
    q, error = drop.combinerWatts, np.einsum("k,mkab->mab", drop.combinerWatts, drop.errorCovariance)
    h = estimates.reshape(len(estimates), -1, len(q))
    if estimates.ndim == 3:
        fixed = error[drop.ap]
    else:
        fixed = np.einsum("mn,mab->manb", np.eye(len(error)), error).reshape(h.shape[1], -1)
    matrix = (h * q) @ h.conj().transpose(0, 2, 1) + fixed + np.eye(len(fixed))
    return np.linalg.solve(matrix, h).reshape(estimates.shape)`;

it.for([
  ['mmse', 'centralised', { rateBound: 'ergodic', angularSpreadDeg: 10 }],
  ['mmse', 'centralised', {}],
  ['l-mmse', 'local', { angularSpreadDeg: 10 }],
])(
  'a file that copies %s has its rates over a line of sight, for allocated powers',
  ([precoder, processing, more], context) => {
    needsPython(context);
    const point = {
      ...more,
      scheme: 'fractional',
      combinerPowers: 'allocated',
      riceFactorDb: 3,
      realizations: 20_000,
    };
    const own = solve({ ...point, combiner: fileWith('mmse.py', MMSE), processing });
    expectWithin(0.015, own.rates, solve({ ...point, precoder }).rates);
  },
);

it('a fault of the second call of beams is blamed on that file', () => {
  const precoder = fileWith(
    'once.mjs',
    'export const beams = (drop, estimates) => (Math.min(...drop.combinerWatts) < 0.3 ? [1] : estimates);',
  );
  const point = {
    precoder,
    processing: 'local',
    scheme: fileWith('low.mjs', 'export const allocate = () => [0.1, 0.1, 0.1, 0.1];'),
  };
  expect(solve(point).status).toBe('solved');
  expect(solve({ ...point, combinerPowers: 'allocated' }).reason).toMatch(
    /^once.mjs: beams returned/,
  );
});
