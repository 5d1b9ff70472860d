import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { InputError } from '@libs/common';
import { readSweepFile, resolveSpec, solveGains } from '@libs/sweep';
import { scratchFolder } from '../support/basics.js';
import { dressed } from '../support/dress.js';
import { gainsOf, positionsOf } from '../support/tables.js';
import { readGainsFile } from '../../libs/tables/src/gains.js';

const specOf = (...file) => resolveSpec(readSweepFile(...file)).spec;

/** By the start of its name, as `solve`, `apPositions` or `run` reads it. */
function read(name) {
  const path = `test/fixtures/inputs/${name}`;
  if (name.startsWith('gains')) return readGainsFile(path).gainsDb;
  return name.startsWith('pos')
    ? specOf(undefined, [`apPositions=${path}`]).apPositions
    : specOf(path);
}

describe('a file that is easily misread', () => {
  const GAINS = [
    [-100, -112],
    [-110, -95],
    [-105, -104],
  ];

  it.each([
    [
      'pos-x-like-an-index.csv',
      [
        [0, 20],
        [1, 20],
        [2, 20],
      ],
    ],
    [
      'pos-named-max.csv',
      [
        [10, 20],
        [30, 40],
        [50, 60],
        [70, 80],
      ],
    ],
    [
      'pos-hash-labels.csv',
      [
        [15, 20],
        [30, 40],
        [50, 60],
      ],
    ],
    [
      'pos-savetxt-header-yx.csv',
      [
        [10, 20],
        [30, 40],
      ],
    ],
    [
      'pos-km.csv',
      [
        [100, 300],
        [800, 400],
        [500, 700],
      ],
    ],
    [
      'pos-complex.csv',
      [
        [100.5, 312.25],
        [110.2, 95.75],
      ],
    ],
    [
      'pos-jsonencode.json',
      [
        [100, 300],
        [110, 95],
      ],
    ],
    [
      'pos-azimuth-column.csv',
      [
        [15, 20],
        [30, 40],
      ],
    ],
    [
      'pos-newline-in-remark.csv',
      [
        [15, 20],
        [30, 40],
      ],
    ],
    ['gains-long-format.csv', GAINS],
    ['gains-mean-row.csv', GAINS],
    ['gains-user-ids-header.csv', GAINS],
    ['gains-float-index.txt', [...GAINS, [-99, -115]]],
    ['gains-minus-inf.csv', [[-100, -Infinity], ...GAINS.slice(1)]],
    [
      'sweep-yaml-1.1.yaml',
      expect.objectContaining({ aps: Array.from({ length: 21 }, (_, i) => 20 + i) }),
    ],
    ['sweep-jsonencode-empty.json', expect.objectContaining({ aps: [40], drops: 200 })],
    [
      'sweep-jsonencode-one-ap.json',
      expect.objectContaining({ apPositions: [[100, 200]], aps: [1] }),
    ],
    ['sweep-unit-after-list.yaml', expect.objectContaining({ apPowerW: [0.01, 0.1, 1] })],
  ])('%s is read', (name, expected) => expect(read(name)).toEqual(expected));

  it.each([
    ['pos-pandas-space-header.txt', /may be the header of pandas or a position/],
    ['pos-degrees.csv', /may be degrees/],
    ['gains-dbm-cells.csv', /dBm is a received power/],
    ['gains-over-noise-negative.csv', /gain over noise.*add the noise power/],
    ['gains-over-noise.csv', /gain over noise.*add the noise power/],
    ['sweep-megawatt.yaml', /may be megawatts or a slip for mW/],
  ])('%s is refused', (name, message) => expect(() => read(name)).toThrow(message));

  const solved = (gainsDb, ...sets) => solveGains(gainsDb, readSweepFile(undefined, sets));

  it.each(['zero-forcing', 'conjugate'])(
    'has a blocked link, which %s takes as a very weak one',
    (precoder) => {
      const gainsDb = read('gains-minus-inf.csv');
      const weak = gainsDb.map((row) => row.map((gain) => Math.max(gain, -250)));
      const [blocked, limit] = [gainsDb, weak].map((gains) =>
        solved(gains, `precoder=${precoder}`, 'qos=0'),
      );
      expect(blocked.eeMbitPerJ).toBeCloseTo(limit.eeMbitPerJ, 4);
    },
  );

  it('has extreme gains, which max-min gives equal rates', () =>
    expect(solved(read('gains-extreme.csv'), 'scheme=max-min').rates).toEqual([
      expect.closeTo(1.09, 2),
      expect.closeTo(1.09, 2),
    ]));

  it('holds the gain over noise, of which the library warns', () =>
    expect(
      solved([
        [-4, -16],
        [-14, -6],
        [-9, -20],
      ]).warnings,
    ).toEqual([expect.stringMatching(/gain over noise/)]));
});

describe('a file that another program wrote', () => {
  const FOLDER = 'test/fixtures/formats';

  it.each([
    'octave-workspace.mat:beta',
    'octave-struct.mat',
    'octave-text.txt',
    'scipy.mat',
    'numpy.npy',
    'numpy-fortran.npy',
    'numpy.npz',
    'pandas.xlsx',
    'xlsxwriter-damaged-sheet.xlsx',
    'xlsxwriter.xlsx',
  ])('%s has the gains', (name) =>
    expect(readGainsFile(`${FOLDER}/${name}`).gainsDb).toEqual([
      [-100.5, -112],
      [-110, -95],
      [-105, -104],
    ]),
  );

  it.each([
    'octave-workspace.mat',
    'octave-x-y.mat',
    'numpy-complex.npy',
    'numpy.npz:xy',
    'xlsxwriter.xlsx',
  ])('%s has the positions', (name) =>
    expect(specOf(undefined, [`apPositions=${FOLDER}/${name}`]).apPositions).toEqual([
      [100.5, 312.25],
      [110, -95],
      [5, 0],
    ]),
  );

  it.each([
    ['octave-workspace.mat', /holds "beta", "APpositions", "cube"; name one, as in .*mat:beta/],
    ['octave-workspace.mat:cube', /size 2×2×2/],
    ['octave-workspace.mat:sp', /no full matrix/],
    ['octave-text-two.txt', /several variables/],
    ['numpy-complex.npy', /is complex/],
    ['numpy-objects.npy', /no matrix of numbers/],
    ['xlsxwriter-errors.xlsx', /:3: column 1 is "#DIV\/0!"/],
    ['xlsxwriter-stray-cell.xlsx', /stray cell/],
    ['openpyxl-uncomputed.xlsx', /:2: column 1 is a formula that was never computed/],
  ])('%s is refused', (name, message) =>
    expect(() => readGainsFile(`${FOLDER}/${name}`)).toThrow(message),
  );

  it('is refused when its only table is named for the other kind of node, unless that is asked for', () => {
    const path = join(scratchFolder(), 'site.json');
    const read = (key, name, asked = '') => {
      writeFileSync(
        path,
        JSON.stringify({
          [name]: [
            [10, 20],
            [30, 45],
          ],
        }),
      );
      return specOf(undefined, [`${key}=${path}${asked}`])[key];
    };
    for (const name of ['UEpositions', 'userPositions', 'site.ue_xy', 'Users'])
      expect(() => read('apPositions', name)).toThrow(
        /sounds like users, and APs are wanted.*json:/,
      );
    expect(() => read('userPositions', 'APpositions')).toThrow(/sounds like APs/);
    for (const [name, asked] of [
      ['UEpositions', ':UEpositions'],
      ['APxy'],
      ['xy'],
      ['ap_near_users'],
    ])
      expect(read('apPositions', name, asked)).toEqual([
        [10, 20],
        [30, 45],
      ]);
  });

  it('is refused when its sheet has lost its cells', () => {
    const files = unzipSync(readFileSync(`${FOLDER}/pandas.xlsx`));
    const emptied = zipSync({ ...files, 'xl/worksheets/sheet1.xml': Buffer.from('<worksheet/>') });
    expect(() => gainsOf(emptied)).toThrow(/workbook is damaged/);
  });

  it.each(['octave-struct.mat', 'numpy.npy', 'numpy.npz', 'pandas.xlsx'])(
    '%s is refused when cut short',
    (name) =>
      expect(() => gainsOf(readFileSync(`${FOLDER}/${name}`).subarray(0, -24))).toThrow(
        /cut short/,
      ),
  );
});

it('a known table in random dress is read exactly, or refused', () => {
  const TABLES = 2000;
  let refused = 0;
  for (let seed = 0; seed < TABLES; seed++) {
    const { kind, bytes, text, values } = dressed(seed);
    let found;
    try {
      found = kind === 'gains' ? gainsOf(bytes).gainsDb : positionsOf(bytes).positions;
    } catch (error) {
      expect(error, text).toBeInstanceOf(InputError);
      refused++;
      continue;
    }
    expect(found, `seed ${seed}:\n${text}`).toEqual(values);
  }
  // Refusing everything would be safe, and useless.
  expect(refused / TABLES).toBeLessThan(0.03);
}, 120_000);
