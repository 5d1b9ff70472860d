import { describe, expect, it } from 'vitest';
import { STAGE_NAMES, STAGES } from '@libs/cellfree';
import { writeTemplate } from '@libs/user-code';
import { folderWith, needsLanguages } from '../../support/schemes.js';
import { fileWith, fixture, solveWith } from '../../support/user-code.js';

const BUILT_IN = {
  aps: 16,
  users: 6,
  antennas: 2,
  pilotSymbols: 3,
  angularSpreadDeg: 20,
  areaKm: 0.4,
  sleep: 'weakest',
  apSleepW: 0.05,
  pilotAssignment: 'least-interference',
  clusters: 'strongest-per-pilot',
  precoder: 'conjugate',
  coefficients: 'per-link',
  scheme: 'fractional',
};
const DIAGONAL = Array.from({ length: 6 }, (_, k) =>
  [1, 0.7].map((slope) => (slope * 400 * (k + 0.3)) / 6),
);

/** The largest relative difference in the EE and the rates. */
function difference(own, ours) {
  expect([own.reason, own.status, ours.status]).toEqual([null, 'solved', 'solved']);
  const [a, b] = [own, ours].map((each) => [each.eeMbitPerJ, ...each.rates]);
  return Math.max(...a.map((value, at) => Math.abs(value / b[at] - 1)));
}

const solve = (values, drop) => solveWith('.', { ...BUILT_IN, ...values }, drop);

describe.for(['py', 'mjs', 'm'])('in a .%s file', (ending) => {
  const file = fixture(`copies.${ending}`);

  it('a copy of a built-in rule gives its results to 1e-9, at each stage and at all together', (context) => {
    needsLanguages(context, file);
    const copies = [
      [{ placement: file }, { placement: 'grid', userPositions: DIAGONAL }],
      [{ propagation: file }, { shadowingDb: 0 }],
      [{ sleep: file }, {}],
      [{ pilotAssignment: file }, {}],
      [{ clusters: file }, {}],
      [{ scheme: file }, {}],
    ];
    const all = [0, 1].map((side) => Object.assign({}, ...copies.map((each) => each[side])));
    for (const [own, ours] of [...copies, all]) {
      for (const drop of [0, 1]) {
        const [mine, builtIn] = [solve(own, drop), solve(ours, drop)];
        expect(difference(mine, builtIn), Object.keys(own).join()).toBeLessThan(1e-9);
        expect([mine.awake, mine.pilots, mine.serves]).toEqual([
          builtIn.awake,
          builtIn.pilots,
          builtIn.serves,
        ]);
      }
    }
  });

  it('measure is given the results of the drop', (context) => {
    needsLanguages(context, file);
    const { measures, sumRate, radiatedPowerW, eeMbitPerJ } = solve({ measures: file });
    expect(measures).toEqual({
      sum: expect.closeTo(sumRate, 12),
      watts: expect.closeTo(radiatedPowerW, 12),
      ee: eeMbitPerJ,
    });
  });

  const PRECODERS = {
    py: ['p-mmse', 'lp-mmse'],
    mjs: ['conjugate', 'conjugate'],
    m: ['conjugate', 'lp-mmse'],
  };
  it.for(['centralised', 'local'])(
    '%s beams agree with the same built-in ones within sampling error',
    (processing, context) => {
      needsLanguages(context, file);
      const isLocal = processing === 'local';
      const common = {
        aps: 8,
        users: 4,
        pilotSymbols: 2,
        realizations: 4000,
        coefficients: isLocal ? 'per-link' : 'per-user',
      };
      const precoder = PRECODERS[ending][Number(isLocal)];
      const mine = solve({ ...common, precoder: file, processing });
      // A mean over 4,000 draws is good to about 1.6%, and a rate less so only where it is near 0.
      expect(difference(mine, solve({ ...common, precoder, realizations: 100_000 }))).toBeLessThan(
        0.05,
      );
      const other = precoder === 'conjugate' ? 'lp-mmse' : 'conjugate';
      expect(difference(mine, solve({ ...common, precoder: other }))).toBeGreaterThan(0.15);
    },
  );

  it('what cellfree new writes runs, at every stage', (context) => {
    needsLanguages(context, file);
    const name = (stage) => `my_${stage}.${ending}`;
    const folder = folderWith(
      Object.fromEntries(
        STAGE_NAMES.map((stage) => [name(stage), writeTemplate(stage, name(stage))]),
      ),
    );
    const { model, ...stages } = Object.fromEntries(
      STAGE_NAMES.map((stage) => [STAGES[stage].parameter, name(stage)]),
    );
    const small = { aps: 9, users: 4, pilotSymbols: 2, antennas: 2, realizations: 16 };
    for (const values of [
      { processing: 'local' },
      { processing: 'centralised' },
      { processing: 'local', model },
    ]) {
      const { reason, eeMbitPerJ, measures } = solveWith(folder, {
        ...small,
        ...stages,
        ...values,
      });
      expect([reason, eeMbitPerJ > 0, measures.fairness <= 1]).toEqual([null, true, true]);
    }
  });
});

it('pilots in turn from a file give the bits of index, under zero-forcing too', () => {
  const file = fileWith(
    'turn.mjs',
    'export const pilots = ({ point }) => [0, 1, 2, 3].map((k) => k % point.pilotSymbols);',
  );
  for (const pilotSymbols of [2, 4, 9]) {
    const point = { aps: 9, users: 4, pilotSymbols, realizations: 32, qos: 0 };
    expect(solveWith('.', { ...point, pilotAssignment: file }).rates).toEqual(
      solveWith('.', point).rates,
    );
  }
});

it('neither the phase nor the size of a local beam matters, and a mean at any user counts', () => {
  const file = fileWith(
    'turned.mjs',
    `export function beams({ ap, options: { turn, isFixed } }, { re, im }) {
      if (isFixed) return re.map((rows) => rows.map((row) => row.map((_, k) => 1 + k)));
      const [c, s] = [Math.cos, Math.sin].map((of) => (1 + turn * ap) * of(turn * (ap + 1)));
      const mix = (a, b, x, y) => (Array.isArray(a) ? a.map((each, i) => mix(each, b[i], x, y)) : x * a + y * b);
      return { re: mix(re, im, c, -s), im: mix(re, im, s, c) };
    }`,
  );
  const point = { precoder: file, processing: 'local', realizations: 64 };
  const turned = (turn) => solve({ ...point, options: { turn } });
  expect(difference(turned(2), turned(0))).toBeLessThan(1e-9);
  // A beam that ignores the channel has only the noise of its sample mean as a signal.
  expect(solve({ ...point, options: { isFixed: true } }).sumRate).toBeLessThan(
    0.1 * turned(0).sumRate,
  );
});
