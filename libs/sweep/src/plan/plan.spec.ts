import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toEntries } from '../input/entry.js';
import { resolveSpec } from '../spec/resolve.js';
import { planFormat1 } from '../stored/format-1-plan.js';
import { planSweep } from './plan.js';
import { labelOf } from './points.js';
import { shardParts } from './shard.js';
import { statedSpec } from './stated.js';
import { keyOf, makeSweep } from './sweep.js';

const specOf = (sweep) => resolveSpec({ entries: toEntries({ kernel: 'wasm', ...sweep }) }).spec;
const ONE = { csi: 'imperfect', scheme: 'max-ee' };
const keyFor = (sweep) => keyOf(makeSweep({ spec: specOf({ ...ONE, ...sweep }) }), 0);

it('a key is the SHA-256 of the seed, the site and the values that differ from their defaults', () => {
  // Stored work is found by these. The digest is that of Python's hashlib.
  expect(keyFor({ aps: 40, apPowerW: '100 mW' })).toBe('56fb8ac298cf4ca7fe17629427ca6e6a-wasm-1');
  const same = {
    pilotSymbols: 16,
    users: 16,
    drops: 7,
    name: 'x',
    keepDrops: true,
    clusterShare: 0.5,
  };
  expect(keyFor(same)).toBe(keyFor({}));
  const site = { userPositions: Array(16).fill([1, 1]) };
  const others = [
    {},
    { seed: 2 },
    { kernel: 'reference' },
    site,
    { qosPerUser: Array(16).fill(1) },
  ];
  expect(new Set(others.map(keyFor)).size).toBe(others.length);
});

it('the solver is part of a key only with one coefficient for each user', () => {
  const keys = (coefficients) =>
    new Set(['newton', 'paper'].map((solver) => keyFor({ precoder: 'mr', coefficients, solver })));
  expect([keys('per-user').size, keys('per-link').size]).toEqual([2, 1]);
});

it('a new parameter without effect makes no second row, and a released one keeps its rows', () => {
  const rows = (sweep) => {
    const { points, columns, groups } = planSweep(
      specOf({ csi: 'perfect', scheme: 'max-min', ...sweep }),
    );
    return {
      labels: points.map((point) => labelOf(point, columns)),
      computed: groups.flat().length,
    };
  };
  expect(rows({ fractionalKappa: [0.2, 0.5] })).toEqual(rows({}));
  expect(rows({ userPowerW: [0.1, 0.2] })).toMatchObject({
    labels: [{ userPowerW: 0.1 }, { userPowerW: 0.2 }],
    computed: 1,
  });
});

it('a stated sweep has the values that follow from others, and the same keys', () => {
  const spec = specOf({ propagation: 'umi', users: [4, 8] });
  const stated = statedSpec(spec, planSweep(spec));
  expect(stated).toMatchObject({ pathLossExponent: [3.67], shadowingDb: [4] });
  expect(stated.pilotSymbols).toBeUndefined();
  expect(planSweep(stated).digests).toEqual(planSweep(spec).digests);
});

it('the frozen plan of format 1 has the points of the present plan, for sweeps of that release', () => {
  const some = (...values) => fc.shuffledSubarray(values, { minLength: 1 });
  const sweeps = fc.record({
    ...{
      aps: some(2, 3, 8),
      users: some(2, 5),
      antennas: some(1, 3),
      pilotSymbols: some(1, 2, 200),
    },
    ...{ precoder: some('zero-forcing', 'conjugate'), qos: some(0, 1), staticW: some(0, 9) },
  });
  const property = fc.property(sweeps, (sweep) => {
    const spec = specOf({
      ...sweep,
      aps: [...sweep.aps, 50],
      pilotSymbols: [...sweep.pilotSymbols, 5],
      apCircuitW: 0,
      backhaulFixedW: 0,
    });
    const names = Object.keys(sweep).concat('csi', 'scheme');
    const values = (points) => points.map((point) => names.map((name) => point[name]).join());
    expect(values(planFormat1(spec).points)).toEqual(values(planSweep(spec).points));
  });
  fc.assert(property, { seed: 4, numRuns: 40 });
});

it('shards have each drop once, and about equal costs even with fewer drops than shards', () => {
  for (const [drops, of] of [
    [1000, 16],
    [10, 4],
    [2, 5],
  ]) {
    const spec = specOf({ aps: { from: 20, to: 220, step: 4 }, drops });
    const plan = planSweep(spec);
    const shards = Array.from({ length: of }, (_, i) =>
      shardParts(spec, plan, { index: i + 1, of }),
    );
    plan.groups.forEach((_, group) => {
      const all = shards.flatMap((parts) =>
        Array.from(
          { length: parts[group].to - parts[group].from },
          (_, i) => parts[group].from + i,
        ),
      );
      expect(all.sort((a, b) => a - b)).toEqual([...Array(drops).keys()]);
    });
    const costs = shards.map((parts) =>
      parts.reduce(
        (sum, { from, to }, group) => sum + (to - from) * plan.points[plan.groups[group][0]].aps,
        0,
      ),
    );
    expect(Math.max(...costs) / Math.min(...costs)).toBeLessThan(1.05);
  }
});
