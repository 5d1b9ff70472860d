import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../support/basics.js';
import { expectWithin, mean } from '../../support/numbers.js';
import { pointOf } from '../../support/points.js';
import { solveDrop } from '../../../libs/cellfree/src/stages/run.js';
import { random as randomPilots } from '../../../libs/cellfree/src/pilots/random.js';
import { fadingLanes } from '../../../libs/cellfree/src/random/fading.js';
import { kernelProblem, loadKernel } from '../../../libs/cellfree/src/kernels/index.js';
import { loadAddon, loadNative } from '../../../libs/cellfree/src/kernels/native.js';
import { estimateTheta } from '../../../libs/cellfree/src/beams/precoders/zero-forcing.js';

// A machine without a C++ compiler has no native kernel. In CI there must be one.
const hasNative = !kernelProblem('native') || process.env.CI !== undefined;
const NATIVE = hasNative ? loadAddon().instructionSets.map((name) => [name, loadNative(name)]) : [];
const FAST = [['wasm', loadKernel('wasm')], ...NATIVE];

const thetaOf = (kernel, variance, values, drop = 0) =>
  estimateTheta(Float64Array.from(variance), pointOf(values), { key: { seed: 1, drop }, kernel });

function variances({ aps, users, spreadDb = 30 }) {
  const random = seededRandom(aps * users);
  return Array.from({ length: aps * users }, () => 10 ** ((-60 - spreadDb * random()) / 10));
}

const SHAPES = [
  { aps: 17, users: 16, realizations: 160, spreadDb: 60 },
  { aps: 2, users: 1, realizations: 100 },
  { aps: 9, users: 1, realizations: 1 },
  { aps: 23, users: 7, realizations: 37 },
  { aps: 12, users: 11, realizations: 200, spreadDb: 120 },
  { aps: 30, users: 5, realizations: 1100, spreadDb: 120 },
  { aps: 5, users: 6, antennas: 3, realizations: 50 },
  { aps: 9, users: 7, antennas: 2, pilotSymbols: 3, realizations: 50 },
  { aps: 141, users: 67, realizations: 3 },
];

describe.each(FAST)('the %s kernel', (_, kernel) => {
  it('gives 1 / (M·(M − K)·v) where all variances are v', () => {
    const theta = thetaOf(kernel, Array(12 * 4).fill(1e-11), {
      aps: 12,
      users: 4,
      realizations: 200_000,
    });
    expectWithin(0.015, theta, Array(12 * 4).fill(1 / (12 * 8 * 1e-11)));
    expectWithin(0.002, mean(theta), 1 / (12 * 8 * 1e-11));
  });

  it('gives the integral for one user', () => {
    const v = [1, 0.5, 0.2, 0.1, 0.03, 2];
    const integral = (own) => {
      let total = 0;
      for (let u = -20; u < 20; u += 0.01) {
        const t = Math.exp(u);
        total +=
          0.01 *
          t *
          v.reduce((product, other) => product / (1 + t * other), (t * own) / (1 + t * own));
      }
      return total;
    };
    expectWithin(
      0.01,
      thetaOf(kernel, v, { aps: 6, users: 1, realizations: 1_000_000 }),
      v.map(integral),
    );
  });
});

it.each(SHAPES)(
  'every kernel agrees with the reference on the same draws of %j',
  ({ spreadDb, ...values }) => {
    const variance = variances({ ...values, spreadDb });
    const exact = thetaOf(loadKernel('reference'), variance, values);
    const column = (i) => exact.filter((_, j) => j % values.users === i % values.users);
    const largest = Array.from({ length: values.users }, (_, k) => Math.max(...column(k)));
    const thetas = FAST.map(([, kernel]) => thetaOf(kernel, variance, values));
    for (const theta of thetas) {
      const errors = theta.map(
        (value, i) => Math.abs(value - exact[i]) / largest[i % values.users],
      );
      expect(Math.max(...errors)).toBeLessThan(1e-3);
    }
  },
);

// .ci/run knows this name, and lets the test be left out.
it.runIf(NATIVE.length > 1)('every instruction set gives the same bits of zero-forcing', () => {
  for (const { spreadDb, ...values } of SHAPES) {
    const variance = variances({ ...values, spreadDb });
    const [first, ...others] = NATIVE.map(([, kernel]) => thetaOf(kernel, variance, values));
    for (const theta of others) expect(theta, JSON.stringify(values)).toEqual(first);
  }
});

it('a result does not depend on what a kernel computed before', () => {
  for (const [, kernel] of FAST) {
    const small = () =>
      thetaOf(kernel, variances({ aps: 7, users: 3 }), { aps: 7, users: 3, realizations: 21 });
    const first = small();
    thetaOf(kernel, Array(90 * 40).fill(NaN), { aps: 90, users: 40, realizations: 16 });
    expect(small()).toEqual(first);
  }
});

it.runIf(hasNative)('the addon refuses every size and type that does not fit', () => {
  const addon = loadAddon();
  const good = [
    addon.instructionSets[0],
    new Float32Array(12).fill(0.5),
    3,
    3,
    16,
    fadingLanes({ seed: 1, drop: 0 }),
    new Float64Array(12),
  ];
  const bad = [
    ['mmx', 7],
    [new Float32Array(13), new Float32Array(6), new Float64Array(12), [], new Float32Array(30_003)],
    [0, -1, 2.5, NaN, 5, 1e10, '3'],
    [0, 4],
    [0, 1e8],
    [new Int32Array(63), new Float32Array(64), null],
    [new Float64Array(11), new Float32Array(12)],
  ];
  bad.forEach((values, i) =>
    values.forEach((value) =>
      expect(() => addon.accumulate(...good.with(i, value))).toThrow(RangeError),
    ),
  );
  expect(() => addon.accumulate()).toThrow(RangeError);
  addon.accumulate(...good);
  expect(Math.min(...good[6])).toBeGreaterThan(0);
});

const outcomeAt = (drop, values) => {
  const point = pointOf({ scheme: 'equal-power', realizations: 32, ...values });
  return solveDrop({ key: { seed: 1, drop }, kernel: 'wasm' }, [point]).outcomes[0];
};

it.each([
  { aps: 20, antennas: 4, users: 40, pilotSymbols: 10, pilotAssignment: 'least-interference' },
  { aps: 10, antennas: 8, users: 40, pilotSymbols: 10, pilotAssignment: 'least-interference' },
  { aps: 20, antennas: 4, users: 40, pilotSymbols: 10, pilotAssignment: 'greedy' },
  { aps: 20, antennas: 4, users: 40, pilotSymbols: 10, pilotAssignment: 'random' },
  { aps: 1, antennas: 16, users: 4, pilotSymbols: 2, angularSpreadDeg: 10 },
  { aps: 2, antennas: 8, users: 4, pilotSymbols: 2, angularSpreadDeg: 0 },
])('runs on %j', (values) => {
  expect(outcomeAt(0, values).status).toBe('solved');
});

it('is skipped where drops would often have as many users on one pilot as APs', () => {
  const crowded = { aps: 6, antennas: 8, users: 40, pilotSymbols: 10 };
  for (const pilotAssignment of ['random', 'greedy', 'least-interference'])
    expect(() => pointOf({ ...crowded, pilotAssignment })).toThrow(/may put \d+ on one/);
});

it('a rare drop with as many users on one pilot as APs fails, and says so', () => {
  // All 6 users draw one of the 4 pilots with a chance of 4⁻⁵, just under one in a thousand.
  const values = { aps: 6, antennas: 2, users: 6, pilotSymbols: 4, pilotAssignment: 'random' };
  const pilotsOf = (drop) => randomPilots.assign({ ...values, key: { seed: 1, drop } });
  const dropOn = (used) => [...Array(5000).keys()].find((n) => new Set(pilotsOf(n)).size === used);
  expect(outcomeAt(dropOn(2), values).status).toBe('solved');
  expect(outcomeAt(dropOn(1), values)).toEqual({
    status: 'failed',
    reason: expect.stringMatching(/got 6, and random put 6 on one in this drop.*p-rzf/),
  });
});

it.each([
  { csi: 'perfect', angularSpreadDeg: 0 },
  { csi: 'perfect', angularSpreadDeg: 0.1 },
  { csi: 'imperfect', angularSpreadDeg: 0, pilotSymbols: 2 },
  { csi: 'imperfect', angularSpreadDeg: 0, users: 1 },
])('is skipped at one AP whose channels are each a single fade: %j', (values) => {
  expect(() => pointOf({ aps: 1, antennas: 8, users: 4, ...values })).toThrow(
    /does not converge.*p-rzf/,
  );
});
