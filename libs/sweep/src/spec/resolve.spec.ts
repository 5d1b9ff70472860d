import { describe, expect, it } from 'vitest';
import { decodeText, InputError } from '@libs/common';
import { parseSweepText } from '../input/document.js';
import { toEntries } from '../input/entry.js';
import { readSweepFile } from '../input/sweep-file.js';
import { planSweep } from '../plan/plan.js';
import { safeName } from '../plan/identity.js';
import { resolveSpec } from './resolve.js';
import { sweepHash } from '../plan/sweep-hash.js';

const resolve = (content) =>
  resolveSpec({ entries: parseSweepText(decodeText(Buffer.from(content), 'f'), 'sweep.yaml') });
const specOf = (content) => resolve(content).spec;
const set = (...assignments) => resolveSpec(readSweepFile(undefined, assignments)).spec;

describe('a sweep as people type and save it', () => {
  const CLEAN =
    'name: Zoë\naps: [20, 40, 60]\napPowerW: 0.2\nbandwidthHz: 10000000\ncsi: perfect\nscheme: max-ee\ndrops: 1000\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  it.each([
    ['with a BOM and CRLF', `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', utf16(`\uFEFF${CLEAN}`)],
    ['in UTF-16 without a BOM', utf16(CLEAN)],
    ['in big-endian UTF-16', utf16(`\uFEFF${CLEAN}`).swap16()],
    ['in Windows-1252', Buffer.from(CLEAN, 'latin1')],
    [
      'in any case',
      'NAME: Zoë\nAps: 20:20:60\nAPPOWERW: 200 MW\nbandwidthhz: 10 mhz\nCSI: Perfect\nScheme: MAX-EE\nDrops: 1e3',
    ],
    [
      'in snake_case',
      'name: Zoë\naps: {from: 20, to: 60, step: 20}\nap_power_w: "0.2"\nbandwidth_hz: 10e6\ncsi: PCE\nscheme: max_ee\ndrops: "1,000"',
    ],
    [
      'with aliases',
      'name: Zoë\nM: [20 40 60]\nrho_f: 200mW\nbandwidthHz: 0.01 GHz\ncsi: [pce]\nscheme: maxEE\ndrops: 1_000',
    ],
    [
      'as JSON with tabs',
      '{\n\t"name": "Zoë",\n\t"aps": ["20", 40, 60],\n\t"apPowerW": 2e-1, "bandwidthHz": 1E7, "csi": "perfect", "scheme": "max-ee", "drops": 1000,\n}',
    ],
  ])('is the same %s', (_, content) =>
    expect({ ...specOf(content), shownIn: undefined }).toEqual(specOf(CLEAN)),
  );

  it('has clean values in a range', () => {
    const values = [0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2, 2.2];
    for (const range of ['{ from: 0.2, to: 2.2, step: 0.2 }', '0.2:0.2:2.2', '200:200:2200 mW'])
      expect(specOf(`apPowerW: ${range}`).apPowerW).toEqual(values);
    expect(specOf('aps: 60:-20:20').aps).toEqual([60, 40, 20]);
  });

  it('takes dBm, and steps in it', () => {
    expect(specOf('apPowerW: 10:10:30 dBm').apPowerW).toEqual([0.01, 0.1, 1]);
    expect(specOf('apPowerW: 23 dBm').apPowerW[0]).toBeCloseTo(0.199526231, 9);
  });

  it('takes lists and ranges from --set, where the last one wins', () => {
    expect(set('M=10', 'aps=20,40,60', 'K=2:4', 'qos=1,equal-power', 'precision=1%')).toMatchObject(
      {
        aps: [20, 40, 60],
        users: [2, 3, 4],
        qos: [1, 'equal-power'],
        precision: 0.01,
        drops: 100_000,
      },
    );
    expect(set('aps=100,200').aps).toEqual([100, 200]);
  });

  it('warns of a bare number that was probably meant in another unit', () => {
    expect(resolve('apPowerW: 200').warnings).toEqual([
      expect.stringMatching(/^sweep.yaml:1: apPowerW is in watts/),
    ]);
    expect(resolve('bandwidthHz: 20').warnings).toEqual([expect.stringMatching(/20 MHz/)]);
    expect(resolve('apPowerW: [5, 10, 20 dBm]').warnings).toEqual([
      expect.stringMatching(/5 without a unit/),
    ]);
    expect(resolve('apPowerW: 0.2, 30 dBm').warnings).toEqual([
      expect.stringMatching(/every number/),
    ]);
    expect(resolve('apPowerW: 200 W\nqos: 1.125').warnings).toEqual([]);
  });
});

describe('a sweep from another program', () => {
  it.each([
    [
      '%YAML 1.1\n---\nusers: 1:3\nfigure: { y: sumRate }',
      { users: [1, 2, 3], figure: { y: 'sumRate' } },
    ],
    ['{"aps": [], "seed": [], "apPositions": [], "figure": []}', { aps: [100], seed: 1 }],
    ['{"aps": [[20, 40]], "users": [[2], [3]]}', { aps: [20, 40], users: [2, 3] }],
    ['{"name": 1.10, "figure": {"x": "aps"}, "qos": 1.250}', { name: '1.10', qos: [1.25] }],
    [
      'userPositions: [100+200i, 300-5i]',
      {
        userPositions: [
          [100, 200],
          [300, -5],
        ],
      },
    ],
    ['aps: &r { from: 2, to: 3 }\nusers: { <<: *r, to: 4 }', { aps: [2, 3], users: [2, 3, 4] }],
    ['apPowerW: [100,200] mW # two', { apPowerW: [0.1, 0.2] }],
  ])('is read from %j', (content, expected) => expect(specOf(content)).toMatchObject(expected));

  it.each([
    ['{"aps": []}', /sweep.yaml:1: aps is empty, so its default holds/],
    ['wrapAround: n\nuserPositions: [5.9331, 54.581]', /not in km or degrees/],
    ['apPowerW: 200 MW', /read in mW, though MW is megawatts/],
    ['wrapAround: no\napPositions: [[0.1, 0.3], [0.8, 0.4]]', /not km or degrees/],
    ['wrapAround: no\napPositions: |\n  x_km,y_km\n  0.1,0.3', /in km, converted to metres/],
  ])('of %j gives a warning', (content, warning) =>
    expect(resolve(content).warnings).toEqual([expect.stringMatching(warning)]),
  );

  it('may write out 300,000 values, as text or as an object', () => {
    const sweep = (size) => ({
      drops: 1,
      ...Object.fromEntries(['aps', 'users', 'qos'].map((key) => [key, Array(size).fill(1)])),
    });
    expect(specOf(JSON.stringify(sweep(99_999))).aps).toEqual([1]);
    expect(() => specOf(JSON.stringify(sweep(100_000)))).toThrow(/over 300,000 values/);
    for (const huge of [sweep(100_000), { aps: Array(1e9) }])
      expect(() => resolveSpec({ entries: toEntries(huge) })).toThrow(/over 300,000 values/);
  });
});

it.each([
  ['{"aps": 20,\n"aps": 40}', /sweep.yaml:2: aps is given twice/],
  ['{"aps": {"from": 1, "to": 2, "to": 3}}', /given twice/],
  ['{"drops": 10.000}', /ambiguous/],
  ['{"qos": [0,5, 1,25]}', /ambiguous/],
  ['apPowerW: 0.5 MW', /may be megawatts or a slip for mW; write 0.5 mW, or 500000 W/],
  ['bandwidthHz: 2000 mHz', /may be millihertz/],
  ['apPowerW: { from: 10, to: 30, step: 5 } dBm', /put the unit after each number/],
  ['aps: 20\n\napPowerW: -0.2', 'sweep.yaml:3: apPowerW must be above 0, got -0.2'],
  ['scheem: max-ee', /unknown key "scheem"; did you mean scheme\?/],
  ['csi: imperfct', /did you mean imperfect\?/],
  ['aps: 20\naps: 40', /sweep.yaml:2: aps is given twice/],
  ['aps: 20\nM: 40', /given twice, as "aps" at sweep.yaml:1 and as "M"/],
  ['apPowerW: 0,2', /ambiguous.*write decimals with a point/],
  ['apPowerW: 20 MHz', /has no unit "MHz"/],
  ['aps: 20.5', /must be a whole number, got 20.5/],
  ['aps: .nan', /aps must be a number/],
  ['aps:', /got nothing/],
  ['aps: []', /empty list/],
  ['aps: 20:200:20', /the order is from:step:to/],
  ['apPowerW: 0.2:2.2:0.2', /the order is from:step:to/],
  ['drops: 10.000', /ambiguous/],
  ['aps: range(20,100,5)', /no expression, got "range\(20,100,5\)"/],
  ['bandwidthHz: 20*10^6', /no expression/],
  ['users: 4\n% note\naps: 20', /sweep.yaml:2: a comment starts with #/],
  ['aps: 20 % note', /a comment starts with #/],
  ['aps:20', /a space after the colon/],
  ['aps = 20;', /a colon in place of =/],
  ['realizations: 2 500', /ambiguous/],
  ['qos: [0,5, 1,25]', /ambiguous/],
  ['drops: [10, 20]', /one value, not a list/],
  ['precision: 5', /for percent, write 5%/],
  ['qos: 1\nqosPerUser: [1, 2]', /takes the place of qos/],
  ['aps: 3\napPositions: [[0, 0]]', /sets the count/],
  ['aps: [4, 8]\nantennas: [1, 2, 4]\ntogether: [aps, antennas]', /lists of one length/],
  ['- 1\n- 2', /a set of keys and values/],
  ['__proto__: 1', /unknown key/],
  ['aps: 1:1e12', /100,000 points/],
  ['aps: 1:1000\nusers: 1:1000', /the most is 100,000/],
  ['staticW: 1:1e5\napCircuitW: 1:1e5\nqos: 1', /alone make too many points/],
  ['aps: 5001\nantennas: 2', /at most 10,000, got 10,002/],
  ['aps: 2001\nusers: 1000', /at most 2,000,000/],
  ['users: 1001', /at most 1,000/],
  ['drops: 1000000001', /at most 1,000,000,000/],
  ['realizations: 10000001', /at most 10,000,000/],
  ['drops: 1e6\nkeepDrops: true', /the most is 50,000,000/],
  ['a: &a [1, 1]\nb: &b [*a, *a]\nc: [*b, *b]', /alias may not refer/],
  ['aps: [<<: 1]', /<< takes ranges/],
  ['aps: &a [*a]', /alias may not refer/],
  [`aps: ${'['.repeat(1e5)}`.slice(0, 2000), /nested too deeply/],
])('refuses %j with its cause', (content, message) => {
  expect(() => specOf(content)).toThrow(message);
  expect(() => specOf(content)).toThrow(InputError);
});

it('refuses YAML that is too deep for the stack of its parser', () =>
  expect(() => specOf(`qos: { from: ${'m: '.repeat(10_000)}6 }\ndrops: 2`)).toThrow(
    /nested too deeply/,
  ));

describe('the points of a sweep', () => {
  const planOf = (content) => planSweep(specOf(content));

  it('that differ only in power control share a network', () => {
    const { points, groups } = planOf('aps: [20, 40]\napPowerW: [0.1, 1]\nqos: [0, 1]');
    expect([points.length, groups.length]).toEqual([32, 4]);
  });

  it("take their own propagation model's defaults, which then show as columns", () => {
    const { points, columns } = planOf(
      'propagation: [cost-hata, three-slope, umi]\ncsi: perfect\nscheme: max-ee',
    );
    expect(
      points.map((point) => [
        point.pathLossDbAt1Km,
        point.pathLossExponent,
        point.shadowingDb,
        point.shadowing,
      ]),
    ).toEqual([
      [136, 3.5, 8, 'independent'],
      [140.7151, 3.5, 8, 'independent'],
      [140.6, 3.67, 4, 'user-correlated'],
    ]);
    expect(columns).toContain('shadowingDb');
  });

  it('may vary together', () => {
    const { points } = planOf(
      'aps: [8, 32]\nantennas: [4, 1]\ntogether: [aps, antennas]\ncsi: perfect\nscheme: max-ee',
    );
    expect(points.map(({ aps, antennas }) => [aps, antennas])).toEqual([
      [8, 4],
      [32, 1],
    ]);
  });

  it.each([
    ['aps: [16, 17]', { aps: 16 }, /aps × antennas above users/],
    ['coherenceSymbols: [16, 17]', { coherenceSymbols: 16 }, /below coherenceSymbols/],
    ['aps: [4, 5]\nantennas: 8\npilotSymbols: 4', { aps: 4 }, /users on one pilot/],
    ['apPositions: [[0, 1500]]\nantennas: 20\nareaKm: [1, 2]', { areaKm: 1 }, /outside the square/],
  ])('of %j leave out the one without meaning', (content, label, reason) => {
    const { points, skipped } = planOf(`${content}\ncsi: imperfect\nscheme: max-ee`);
    expect(points).toHaveLength(1);
    expect(skipped).toMatchObject([{ ...label, reason: expect.stringMatching(reason) }]);
  });
});

it("a folder's hash follows the values, not their spelling or the number of drops", () => {
  expect(
    sweepHash(
      specOf(
        'M: 20:20:40\nusers: 16\npilotSymbols: 16\nshadowingDb: 8\ndrops: 5\nprecision: 0.1\ndropsPerJob: 1',
      ),
    ),
  ).toBe(sweepHash(specOf('aps: [20, 40]')));
  expect(
    new Set(
      [
        '',
        'shadowingDb: 4',
        'seed: 2',
        'qos: 2',
        'apPositions: [[1, 2]]',
        'apPositions: [[1, 3]]',
      ].map((text) => sweepHash(specOf(text))),
    ).size,
  ).toBe(6);
  expect(['../../x y', '..', 'Zoë'].map(safeName)).toEqual(['x-y', 'sweep', 'Zoe']);
});
