import { expect, it } from 'vitest';
import { sum } from '../../../../test/support/numbers.js';
import { linkStatisticsOf, pointOf } from '../../../../test/support/points.js';
import { allocate, drawLayout } from '../index.js';
import { associate } from './association.js';

function associationOf(gains, values, drop = 0) {
  const point = pointOf({ aps: gains.length, users: gains[0].length, precoder: 'mr', ...values });
  const gainsDb = Float64Array.from(gains.flat(), (gain) => 10 * Math.log10(gain) - 110);
  const { pilots, serves } = associate(gainsDb, point, { seed: 1, drop });
  return { pilots: [...pilots], serves: [...serves] };
}

it('a later user takes the pilot heard least at its master AP, and an AP its strongest on each', () => {
  const gains = [
    [9, 1, 8, 2],
    [2, 5, 1, 4],
  ];
  const rules = { pilotAssignment: 'least-interference', clusters: 'dcc', pilotSymbols: 2 };
  expect(associationOf(gains, rules)).toEqual({
    pilots: [0, 1, 1, 0],
    serves: [1, 0, 1, 0, 0, 1, 0, 1],
  });
});

it('a user keeps its master AP beside a stronger user of its pilot', () => {
  const { serves } = associationOf(
    [
      [9, 3],
      [5, 3],
    ],
    { clusters: 'dcc', pilotSymbols: 1 },
  );
  expect(serves).toEqual([1, 1, 1, 0]);
});

it.each([
  [0.01, [0, 1, 0, 0, 0]],
  [0.7, [1, 1, 0, 0, 0]],
  [0.85, [1, 1, 0, 1, 0]],
  [0.999, [1, 1, 1, 1, 0]],
  [1, [1, 1, 1, 1, 1]],
])(
  'a share of %f takes the fewest APs, the first of two equal ones first',
  (clusterShare, expected) => {
    const gains = [[15], [60], [10], [15], [1e-20]];
    expect(associationOf(gains, { clusters: 'gain-share', clusterShare }).serves).toEqual(expected);
  },
);

it('random pilots are even, and a user keeps its pilot when others join', () => {
  const pilotsOf = (users, drop) =>
    associationOf([Array(users).fill(1)], { pilotAssignment: 'random', pilotSymbols: 3 }, drop)
      .pilots;
  const drawn = [0, 1, 2].flatMap((drop) => pilotsOf(1000, drop));
  for (const pilot of [0, 1, 2])
    expect(Math.abs(drawn.filter((each) => each === pilot).length - 1000)).toBeLessThan(100);
  expect(pilotsOf(10, 0)).toEqual(drawn.slice(0, 10));
});

it('greedy ends with the user of the lowest conjugate rate on its quietest pilot', () => {
  const values = {
    aps: 20,
    antennas: 2,
    users: 12,
    pilotSymbols: 4,
    precoder: 'mr',
    scheme: 'equal-power',
  };
  const point = pointOf({ ...values, coefficients: 'per-link', pilotAssignment: 'greedy' });
  let moved = 0;
  for (let drop = 0; drop < 30; drop++) {
    const statistics = linkStatisticsOf(point, drop);
    const { rates } = allocate(statistics, point);
    const worst = rates.indexOf(Math.min(...rates));
    const heard = [0, 1, 2, 3].map((pilot) =>
      sum(
        statistics.gain.filter(
          (_, link) => link % 12 !== worst && statistics.pilots[link % 12] === pilot,
        ),
      ),
    );
    expect(heard[statistics.pilots[worst]]).toBe(Math.min(...heard));
    const key = { seed: 1, drop };
    const start = associate(
      drawLayout(key, point).gainsDb,
      { ...point, pilotAssignment: 'random' },
      key,
    );
    moved += Number(start.pilots.join() !== statistics.pilots.join());
  }
  expect(moved).toBeGreaterThan(15);
});
