import { expect, it } from 'vitest';
import { pointOf } from '../../support/points.js';
import { largestDifference, statisticsWithSpread } from '../../support/textbook.js';
import { makeSampler } from '../../../libs/cellfree/src/beams/statistics.js';
import { associate } from '../../../libs/cellfree/src/clusters/association.js';
import { drawLayout } from '../../../libs/cellfree/src/gains/layout.js';
import { fadingLanes } from '../../../libs/cellfree/src/random/fading.js';
import { kernelProblem, loadKernel } from '../../../libs/cellfree/src/kernels/index.js';
import { loadAddon, loadNative } from '../../../libs/cellfree/src/kernels/native.js';

// A machine without a C++ compiler has no native kernel. In CI there must be one.
const hasNative = !kernelProblem('native') || process.env.CI !== undefined;
const NATIVE = hasNative ? loadAddon().instructionSets.map((name) => loadNative(name)) : [];
const FAST = [loadKernel('wasm'), ...NATIVE];

const NETWORKS = {
  'odd sizes': { aps: 5, antennas: 3, users: 7, pilotSymbols: 3, angularSpreadDeg: 20 },
  'one user': { aps: 3, antennas: 2, users: 1, angularSpreadDeg: 10 },
  'APs with no user': {
    aps: 9,
    antennas: 4,
    users: 2,
    angularSpreadDeg: 15,
    clusters: 'gain-share',
  },
  'a singular R': { aps: 4, antennas: 4, users: 5, pilotSymbols: 3, angularSpreadDeg: 0 },
  'a singular R, known exactly': {
    aps: 4,
    antennas: 4,
    users: 3,
    angularSpreadDeg: 0,
    csi: 'perfect',
  },
  'a line of sight': { aps: 4, antennas: 3, users: 5, pilotSymbols: 2, riceFactorDb: 6 },
  'single antennas': { aps: 11, users: 6, pilotSymbols: 3 },
  'parallel estimates': { aps: 4, antennas: 4, users: 5, pilotSymbols: 2 },
};
const PRECODERS = [
  { precoder: 'p-mmse' },
  { precoder: 'mmse' },
  { precoder: 'p-rzf' },
  { precoder: 'lp-mmse' },
  { precoder: 'l-mmse', coefficients: 'per-user' },
];

/** At one AP of drop 539, three users of the one pilot have an SNR of 64 dB and more. */
const LARGE_ERRORS = {
  ...{ aps: 16, antennas: 3, users: 5, pilotSymbols: 1, angularSpreadDeg: 1 },
  ...{ areaKm: 3, wrapAround: true, realizations: 13 },
  ...{ precoder: 'l-mmse', coefficients: 'per-user', clusters: 'gain-share', clusterShare: 0.01 },
};

/** The words for each situation, and its cases: a point, its gains, and the tolerance. */
const SITUATIONS = [
  ...Object.entries(NETWORKS).map(([name, network]) => [
    `on the same draws with ${name}, and gains 120 dB apart`,
    PRECODERS.flatMap((values, drop) => {
      const point = pointOf({ clusters: 'dcc', realizations: 19, ...network, ...values });
      return [
        [point, { drop, highestDb: -40, spreadDb: 120 }, 2e-3],
        [{ ...point, realizations: 3 }, { drop, highestDb: -95, spreadDb: 30 }, 1e-4],
      ];
    }),
  ]),
  ...[
    { aps: 8, users: 7, pilotSymbols: 6, pilotAssignment: 'least-interference' },
    { aps: 4, antennas: 2, users: 7, angularSpreadDeg: 3 },
  ].map((values) => [
    `on zero-forcing with one antenna to spare, of ${JSON.stringify(values)}`,
    [[pointOf({ ...values, realizations: 40 }), { spreadDb: 60 }, 2e-3]],
  ]),
  [
    'on a cluster so large that its Gram matrix is formed in parts',
    [
      [
        pointOf({ aps: 90, antennas: 3, users: 3, precoder: 'mmse', realizations: 2 }),
        { highestDb: -95, spreadDb: 30 },
        1e-4,
      ],
    ],
  ],
  [
    'where beams avoid large estimation errors of nearly one direction',
    [[pointOf(LARGE_ERRORS), { drop: 539, highestDb: -40 }, 1e-3]],
  ],
];

it.each(SITUATIONS)('all kernels agree %s', (_, cases) => {
  for (const [point, gains, tolerance] of cases) {
    const exact = statisticsWithSpread(point, loadKernel('reference'), gains);
    for (const result of FAST.map((kernel) => statisticsWithSpread(point, kernel, gains)))
      expect(largestDifference(exact, result, point), point.precoder).toBeLessThan(tolerance);
  }
});

// .ci/run knows this name, and lets the test be left out.
it.runIf(NATIVE.length > 1)('every instruction set gives the same bits of beams', () => {
  for (const [situation, cases] of SITUATIONS) {
    for (const [point, gains] of cases) {
      const [first, ...others] = NATIVE.map((kernel) => statisticsWithSpread(point, kernel, gains));
      for (const result of others) expect(result, `${point.precoder} ${situation}`).toEqual(first);
    }
  }
});

it.runIf(NATIVE.length > 1)('every instruction set gives the same bits of ergodic rates', () => {
  const point = pointOf({
    ...NETWORKS['odd sizes'],
    link: 'uplink',
    precoder: 'p-mmse',
    clusters: 'dcc',
    riceFactorDb: 3,
    realizations: 21,
  });
  const key = { seed: 1, drop: 0 };
  const layout = drawLayout(key, point);
  const watts = Float64Array.of(0.1, 0, 0.02, 0.1, 1e-6, 0.1, 0.05);
  const [first, ...others] = NATIVE.map((kernel) => {
    const sample = makeSampler(layout, associate(layout.gainsDb, point, key), point, {
      fading: { key, kernel },
    });
    return sample({ combinerWatts: watts, sentWatts: watts }).ergodicNats;
  });
  expect(first[0]).toBeGreaterThan(0);
  for (const nats of others) expect(nats).toEqual(first);
});

it('a result does not depend on what a kernel computed before', () => {
  for (const kernel of FAST) {
    for (const precoder of ['p-mmse', 'lp-mmse']) {
      const point = pointOf({
        ...NETWORKS['odd sizes'],
        precoder,
        clusters: 'dcc',
        realizations: 21,
      });
      const first = statisticsWithSpread(point, kernel);
      statisticsWithSpread({ ...point, aps: 9, antennas: 6, users: 12 }, kernel, {
        highestDb: 3000,
      });
      expect(statisticsWithSpread(point, kernel)).toEqual(first);
    }
  }
});

it.runIf(hasNative)('the addon refuses every task whose parts do not fit together', () => {
  const addon = loadAddon();
  const ones = (length) => new Float32Array(length).fill(1);
  // Three single antennas, and two users of whom the second has a beam.
  const good = [
    ...[addon.instructionSets[0], false, 1, 16, Int32Array.of(0, 1), ones(12)],
    ...[Uint8Array.of(1, 2), Uint8Array.of(1, 0, 1), ones(4), ones(2), ones(2)],
    ...[fadingLanes({ seed: 1, drop: 0 }), new Float64Array(9)],
    ...[ones(12), 3, ones(2), ones(4)],
  ];
  const bad = [
    ['mmx'],
    [true, 0],
    [0, 2, 129],
    [0, 1e8],
    [Int32Array.of(0, 2), Int32Array.of(-1, 0), Int32Array.of(0), []],
    [ones(13), ones(8), new Float64Array(12)],
    [Uint8Array.of(2, 2), Uint8Array.of(1, 1), Uint8Array.of(3, 2), Uint8Array.of(1, 2, 0)],
    [Uint8Array.of(1, 1, 1), Uint8Array.of(1, 1)],
    [ones(2), ones(6)],
    [ones(1)],
    [ones(3)],
    [new Int32Array(63)],
    [new Float64Array(8), ones(9)],
    [ones(10), null],
    [0, 2, undefined],
    [ones(3), undefined],
    [ones(2), undefined],
  ];
  bad.forEach((values, i) =>
    values.forEach((value) =>
      expect(() => addon.accumulateBeams(...good.with(i, value))).toThrow(RangeError),
    ),
  );
  addon.accumulateBeams(...good);
  expect(Math.min(...good[12])).toBeGreaterThan(0);
});
