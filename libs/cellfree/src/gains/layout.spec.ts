import { describe, expect, it } from 'vitest';
import { correlation, expectWithin, mean } from '../../../../test/support/numbers.js';
import { pointOf } from '../../../../test/support/points.js';
import { drawLayout } from './layout.js';

const key = (drop = 0) => ({ seed: 1, drop });

function gainsAt(metres, values, drop = 0) {
  const site = { apPositions: [[0, 0]], userPositions: metres.map((x) => [x, 0]) };
  return [
    ...drawLayout(
      key(drop),
      pointOf({ ...site, precoder: 'conjugate', shadowingDb: 0, ...values }),
      site,
    ).gainsDb,
  ];
}

const closeTo = (values) => values.map((value) => expect.closeTo(value, 3));

describe('path loss', () => {
  it('of cost-hata stops at 1 m, and takes the short way round the torus', () => {
    expect(gainsAt([0, 1, 100, 900])).toEqual(closeTo([-31, -31, -101, -101]));
    expect(gainsAt([1000], { wrapAround: false })).toEqual(closeTo([-136]));
  });

  it('of three-slope has the published values, and no shadowing within 50 m', () => {
    const values = [-81.1997, -81.1997, -90.7421, -95.1791, -105.7151, -130.1791];
    const distances = [3, 10, 30, 50, 100, 500];
    expect(gainsAt(distances, { propagation: 'three-slope' })).toEqual(closeTo(values));
    const shadowed = gainsAt(distances, { propagation: 'three-slope', shadowingDb: 8 });
    expect(shadowed.map((gain, i) => Math.abs(gain - values[i]) > 1e-3)).toEqual([
      false,
      false,
      false,
      false,
      true,
      true,
    ]);
  });

  it('of umi is −30.5 − 36.7·log10 of the metres to an AP 10 m up', () => {
    const distances = [24, 300];
    expect(gainsAt(distances, { propagation: 'umi' })).toEqual(
      closeTo(distances.map((x) => -30.5 - 36.7 * Math.log10(Math.hypot(x, 10)))),
    );
  });
});

describe('shadowing', () => {
  const DROPS = 8000;
  const site = {
    apPositions: [
      [10, 500],
      [110, 500],
    ],
    userPositions: [
      [2, 0],
      [11, 0],
      [11, 0],
      [993, 0],
      [302, 400],
    ],
  };
  const chord = (x, y) =>
    (1000 / Math.PI) * Math.hypot(Math.sin((Math.PI * x) / 1000), Math.sin((Math.PI * y) / 1000));

  it.each([
    [{ shadowing: 'independent' }, 8, { 1: 0, 5: 0 }],
    [{ propagation: 'umi' }, 4, { 1: 0.5, 3: 0.5, 4: 0, 5: 0 }],
    [{ propagation: 'umi', wrapAround: false }, 4, { 1: 0.5, 3: 0 }],
    [
      { shadowing: 'user-correlated', decorrelationM: 500 },
      8,
      { 4: 2 ** (-chord(300, 400) / 500) },
    ],
    [
      { shadowing: 'two-component', wrapAround: false },
      8,
      { 4: 0.5 + 0.5 / 32, 5: 0.75, 9: 0.25 + 0.5 / 32 },
    ],
  ])(
    'under %j has the deviation and correlations of its formula',
    (values, deviationDb, withFirstLink) => {
      const point = pointOf({ ...site, precoder: 'conjugate', ...values });
      const drops = Array.from(
        { length: DROPS },
        (_, drop) => drawLayout(key(drop), point, site).gainsDb,
      );
      const link = (i) => drops.map((gains) => gains[i]);
      const median = drawLayout(key(), { ...point, shadowingDb: 0 }, site).gainsDb;
      median.forEach((gain, i) =>
        expectWithin(
          0.035,
          Math.sqrt(mean(link(i).map((value) => (value - gain) ** 2))),
          deviationDb,
        ),
      );
      for (const [other, expected] of Object.entries(withFirstLink)) {
        expect(Math.abs(correlation(link(0), link(other)) - expected)).toBeLessThan(
          4 / Math.sqrt(DROPS),
        );
      }
      // Two users in one place.
      if (point.shadowing !== 'independent')
        expect(correlation(link(1), link(2))).toBeCloseTo(1, 6);
    },
  );

  it.each(['independent', 'user-correlated', 'two-component'])(
    '%s leaves a smaller network inside a larger one',
    (shadowing) => {
      const gains = (aps, users) =>
        drawLayout(key(3), pointOf({ aps, users, shadowing }), {}).gainsDb;
      const larger = gains(60, 9);
      expect(larger.filter((_, i) => i < 40 * 9 && i % 9 < 5)).toEqual(gains(40, 5));
    },
  );
});

it('nodes lie uniformly in the square', () => {
  const { apPositions } = drawLayout(key(), pointOf({ aps: 10_000, users: 1, areaKm: 2 }));
  const cells = Array(16).fill(0);
  for (const [x, y] of apPositions) cells[4 * Math.floor(x / 500) + Math.floor(y / 500)]++;
  expectWithin(0.16, cells, Array(16).fill(625));
});
