import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { runSweep, solveNetwork } from '@libs/sdk';
import { endHosts } from '@libs/user-code';
import { onCleanUp, scratchFolder, until } from '../../support/basics.js';
import { Cluster } from '../../support/cluster.js';
import { cellfree, outputOf, Process, sets, startCellfree } from '../../support/processes.js';
import {
  folderWith,
  needsLanguages,
  needsOctave,
  needsPython,
  PYTHON,
} from '../../support/schemes.js';
import { fileWith, fixture } from '../../support/user-code.js';

const SMALL = {
  aps: 8,
  users: 4,
  pilotSymbols: 2,
  precoder: 'conjugate',
  csi: 'imperfect',
  qos: 0,
  drops: 4,
};
const read = (...path) => readFileSync(join(...path), 'utf8');

async function run(sweep, options = {}) {
  const warnings = [];
  const results = await runSweep(sweep, {
    threads: 1,
    onWarning: (each) => warnings.push(each),
    ...options,
  });
  return { ...results, warnings };
}

it('three files in three languages give the same bytes locally, in shards and on a cluster, after kills', async (context) => {
  needsLanguages(context, 'a.py', 'b.m');
  const copy = (ending) => read(fixture(`copies.${ending}`));
  const sweep = {
    ...SMALL,
    drops: 60,
    dropsPerJob: 3,
    keepDrops: true,
    pilotAssignment: ['random', 'a.py'],
    clusters: ['all', 'b.m'],
    scheme: ['max-min', 'c.mjs'],
    coefficients: 'per-link',
    measures: 'c.mjs',
  };
  const cwd = folderWith({
    // It waits at one drop for as long as the test says so.
    'a.py': `import os, time\n${copy('py')}
chosen = pilots
def pilots(drop):
    while drop.number == 20 and os.environ.get("WAITS"):
        print("waiting", flush=True)
        time.sleep(600)
    return np.random.permutation(chosen(drop))`,
    'b.m': copy('m').replace('copies(', 'b('),
    'c.mjs': copy('mjs'),
    'sweep.json': JSON.stringify(sweep),
  });
  const command = (...args) => outputOf(cellfree(args, { cwd }));
  const stuck = { cwd, env: { WAITS: '1' } };
  const files = (out) => ['results.csv', 'drops.csv'].map((name) => read(cwd, out, name));

  const killed = startCellfree(['run', 'sweep.json', '--out', 'local', '--threads', 1], stuck);
  await killed.says(/waiting/);
  await killed.stop('SIGKILL');
  await command('run', 'sweep.json', '--out', 'local', '--threads', 2);
  const { dropsFound } = JSON.parse(read(cwd, 'local/provenance.json'));
  const { points } = JSON.parse(read(cwd, 'local/results.json'));
  expect([dropsFound > 0, points.map(({ drops, failed }) => drops - failed)]).toEqual([
    true,
    Array(8).fill(60),
  ]);

  await Promise.all(
    [1, 2].map((i) =>
      command('run', 'sweep.json', '--shard', `${i}/2`, '--threads', 1, '--out', `s${i}`),
    ),
  );
  await command('merge', 's1', 's2', '--out', 'merged');
  expect(files('merged')).toEqual(files('local'));

  const cluster = await Cluster.start();
  const allow = (...names) => names.flatMap((name) => ['--allow', join(cwd, name)]);
  const [{ api }] = await Promise.all([
    cluster.server(),
    cluster.worker(...allow('a.py', 'c.mjs')),
    cluster.worker(...allow('b.m', 'c.mjs')),
  ]);
  const remote = command('run', 'sweep.json', '--out', 'remote', '--server', api.url);
  const { id } = await until('the sweep', async () => (await api.json('/v1/sweeps')).items[0]);
  const waiting = await api.when(
    id,
    'all but the points with both files',
    ({ progress }) => progress.done === 360,
  );
  expect(waiting.warnings).toEqual([
    expect.stringContaining('no one worker has all of a.py, b.m, c.mjs'),
  ]);
  const doomed = startCellfree(
    ['worker', '--redis', cluster.url, '--threads', 1, '--lock', 2, ...allow('sweep.json')],
    stuck,
  );
  await doomed.says(/waiting/);
  await doomed.stop('SIGKILL');
  await cluster.worker(...allow('sweep.json'));
  await remote;
  expect(files('remote')).toEqual(files('local'));

  writeFileSync(join(cwd, 'b.m'), `${read(cwd, 'b.m')}% edited\n`);
  await command('run', 'sweep.json', '--out', 'local', '--threads', 2);
  expect(JSON.parse(read(cwd, 'local/provenance.json'))).toMatchObject({
    dropsFound: 240,
    dropsComputed: 240,
  });
  // The folder has all that it takes to run it again.
  expect(await command('run', 'merged/spec.yaml', '--out', 'merged', '--dry-run')).toMatch(
    /8 points would be reused/,
  );
});

it('points that look the same to a function share one call of it', async () => {
  const note =
    "drop.number === 1 && fs.appendFileSync('calls', `${drop.stage} ${Object.keys(drop.point)}\\n`);";
  const cwd = folderWith({
    'mine.mjs': `import fs from 'node:fs';
      export function gains(drop) { ${note} return drop.distancesM.map((row) => row.map((d) => -60 - d / 10)); }
      export function pilots(drop) { ${note} return [0, 1, 1, 0]; }
      export function beams(drop, estimates) { ${note} return estimates; }`,
    'model.mjs': `import fs from 'node:fs';
      export function simulate(drop) { ${note} return { A: { x: 1 }, B: { x: 2 } }; }`,
  });
  const [mine, model] = ['mine.mjs', 'model.mjs'].map((name) => join(cwd, name));
  const schemes = {
    scheme: ['equal-power', 'max-min', 'fractional'],
    fractionalKappa: [0, 1],
    realizations: 16,
  };
  async function countCalls(values) {
    writeFileSync(join(cwd, 'calls'), '');
    await run({ ...SMALL, ...schemes, ...values });
    const calls = read(cwd, 'calls')
      .trim()
      .split('\n')
      .map((line) => line.split(/[ ,]/));
    return { stages: calls.map(([stage]) => stage).sort(), seen: calls[0].slice(1) };
  }

  const early = await countCalls({
    propagation: mine,
    pilotAssignment: mine,
    precoder: ['conjugate', 'p-rzf'],
  });
  expect(early.stages).toEqual(['gains', 'pilots', 'pilots']);
  expect(early.seen).toEqual(expect.arrayContaining(['aps', 'areaKm', 'pathLossExponent']));
  expect(early.seen.filter((name) => /csi|precoder|pilot|scheme|qos/i.test(name))).toEqual([]);

  const beams = await countCalls({
    precoder: mine,
    processing: 'centralised',
    qos: [0, 1],
    staticW: [1, 2],
  });
  expect(beams.stages).toEqual(['beams']);
  expect(beams.seen.filter((name) => /scheme|solver|fractional|qos|static/.test(name))).toEqual([]);

  const whole = await countCalls({ model, output: ['A', 'B'], precoder: ['conjugate', 'p-rzf'] });
  expect([whole.stages, whole.seen.includes('output')]).toEqual([['simulate'], false]);
});

describe('options for each file', () => {
  const source =
    'export const allocate = (drop) => (drop.record("seen", drop.options.a ?? -1), [0.01, 0.01, 0.01, 0.01]);';
  const files = () => {
    const cwd = folderWith({
      'x.mjs': source,
      'y.mjs': source,
      'z.mjs': 'export default (drop) => (drop.options.a, [0, 1, 0, 1]);',
    });
    return ['x.mjs', 'y.mjs', 'z.mjs'].map((name) => join(cwd, name));
  };

  it('multiply only the points of that file, and share a column', async () => {
    const [x, y] = files();
    const { points } = await run({
      ...SMALL,
      scheme: ['max-min', x, y],
      options: { 'x.mjs': { a: [1, 2, 3] }, 'y.mjs': { a: 7 } },
    });
    expect(
      points.map((point) => [point.scheme, point['options.a'], point['measures.seen']]),
    ).toEqual([['max-min', null, null], ...[1, 2, 3].map((a) => ['x.mjs', a, a]), ['y.mjs', 7, 7]]);
  });

  it('are set by --set, and one name under two files of a point is refused', async () => {
    const [x, , z] = files();
    const values = { ...SMALL, drops: 1, scheme: x, 'options.x.mjs.a': 5 };
    const { measures } = JSON.parse(
      await outputOf(cellfree(['drop', 0, '--json', ...sets(values)])),
    );
    expect(measures).toEqual({ seen: 5 });
    await expect(
      run({
        ...SMALL,
        scheme: x,
        pilotAssignment: z,
        options: { 'x.mjs': { a: 1 }, 'z.mjs': { a: 1 } },
      }),
    ).rejects.toThrow(/options.z.mjs.a and options.x.mjs.a go to files of one point/);
  });
});

describe("one's own measures", () => {
  const source =
    'export const measure = ({ number }) => ({ number, even: number % 2 ? null : 1 + number });';

  it('get error bars, stop a point by precision, and are drawn and kept', async () => {
    const out = scratchFolder();
    const sweep = {
      ...SMALL,
      aps: [6, 8],
      scheme: 'equal-power',
      measures: fileWith('m.mjs', source),
      drops: 500,
      keepDrops: true,
    };
    const { points, measureDrops } = await run(
      { ...sweep, precision: 0.2, precisionOf: 'measures.number', figure: { y: 'measures.even' } },
      { out },
    );
    // Half the interval of 0 … n − 1 is under 20% of their mean at the second checkpoint, n = 48.
    expect(Object.entries(points[0]).slice(-4)).toEqual([
      ['measures.even', 24],
      ['measures.evenStdError', expect.closeTo(Math.sqrt((4 * 25) / 12), 12)],
      ['measures.number', 23.5],
      ['measures.numberStdError', expect.closeTo(Math.sqrt(49 / 12), 12)],
    ]);
    expect(measureDrops).toEqual({ 'measures.even': [24, 24], 'measures.number': [48, 48] });
    expect(read(out, 'figure.svg')).toMatch(/>even<.*Bands: 95%/s);
    const [header, first, second] = read(out, 'drops.csv').split('\n');
    expect([header, first, second].map((line) => line.split(',').slice(-2).join())).toEqual([
      'measures.even,measures.number',
      '1,0',
      ',1',
    ]);
    expect(readFileSync(join(out, 'results.mat')).includes('measures_evenStdError')).toBe(true);
  });

  it('a misspelt one is an error after the first job', async () => {
    const sweep = {
      ...SMALL,
      measures: fileWith('m.mjs', source),
      figure: { y: 'measures.numbre' },
    };
    await expect(run(sweep, { out: scratchFolder() })).rejects.toThrow(
      /figure.y is measures.numbre.*did you mean measures.number/,
    );
  });
});

it('a whole model stands beside the baselines, with one row whatever their keys are', async () => {
  const model = fileWith(
    'm.mjs',
    'export const simulate = () => ({ rates: [1, 2, 3, 4], totalPowerW: 40, steps: 3 });',
  );
  const { points, skipped } = await run({
    aps: [3, 8],
    users: 4,
    qos: 1.5,
    drops: 2,
    realizations: 8,
    rateCdf: true,
    model: ['built-in', model],
  });
  expect([points.length, skipped.length]).toEqual([4 + 2, 4]);
  expect(points.filter((point) => point.model === 'm.mjs')).toMatchObject(
    [3, 8].map((aps) => ({
      ...{
        aps,
        csi: 'imperfect',
        scheme: null,
        eeMbitPerJ: 5,
        sumRate: 10,
        minRate: 1,
        qosMet: 0,
        eeWithOutageMbitPerJ: 0,
      },
      ...{
        radiatedPowerW: null,
        eeGainMbitPerJ: null,
        rateMedian: expect.closeTo(2, 2),
        'measures.steps': 3,
      },
    })),
  );
  const listed = await run({ users: 4, drops: 1, model, csi: ['perfect', 'imperfect'] });
  expect(listed.points.map(({ csi }) => csi)).toEqual(['perfect', 'imperfect']);
});

it('a list of pilot rules with a pilot for each user gets a warning that names pilotSymbols', async () => {
  const sweep = { ...SMALL, drops: 1, pilotAssignment: ['random', 'greedy'] };
  expect((await run({ ...sweep, pilotSymbols: undefined })).warnings).toEqual([
    expect.stringContaining('set pilotSymbols below users'),
  ]);
  expect((await run(sweep)).warnings).toEqual([]);
});

it('solve takes files from awake on, and export has what they chose', async () => {
  onCleanUp(endHosts);
  const file = fixture('copies.mjs');
  const gains = [
    [-100, -120],
    [-130, -131],
    [-119, -101],
    [-135, -133],
  ];
  const point = { precoder: 'conjugate', qos: 0 };
  expect(solveNetwork(gains, { ...point, sleep: file })).toMatchObject({
    status: 'solved',
    awake: [true, false, true, false],
  });
  expect(() => solveNetwork(gains, { ...point, propagation: file })).toThrow(
    'copies.mjs would not be called',
  );

  const cwd = folderWith({
    'odd.mjs': 'export const pilots = ({ number }) => (number === 0 ? [9] : [1, 0, 1, 0]);',
  });
  const { status, stderr } = await cellfree(
    [
      'export',
      '0:1',
      ...sets({ ...SMALL, sleep: file, pilotAssignment: 'odd.mjs' }),
      '--out',
      'd.mat',
    ],
    { cwd },
  );
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/2 drops, 1 failed\na sweep with seed 1 sees these same drops/),
  ]);
  const pilots = Buffer.from(Float64Array.of(1, 0, 1, 0).buffer);
  expect(readFileSync(join(cwd, 'd.mat')).includes(pilots)).toBe(true);
});

it('new never overwrites a file, and takes the key of a stage too', async () => {
  const cwd = folderWith({ 'old.py': 'mine' });
  const statuses = await Promise.all(
    [
      ['pilots', 'old.py'],
      ['pilot', 'a.py'],
      ['pilots', 'a.txt'],
      ['pilotAssignment', 'b/a.py'],
    ].map((args) => cellfree(['new', ...args], { cwd })),
  );
  expect(statuses.map(({ status }) => status)).toEqual([2, 2, 2, 0]);
  expect([read(cwd, 'old.py'), existsSync(join(cwd, 'a.py'))]).toEqual(['mine', false]);
  expect(read(cwd, 'b/a.py')).toMatch(/gainsDb +M×K .* dB[^]*def pilots\(drop\)/);
});

const EXAMPLES = packagePath('examples', 'own-code');
const SMALLER = {
  hungarian: 'pilotSymbols=4',
  'pilot-search': 'users=6',
  'joint-selection': 'aps=40',
  learned: 'aps=40',
  'partial-zf': 'antennas=8',
  'low-resolution': 'options.bits=4',
};

it.for(readdirSync(EXAMPLES).filter((name) => name.endsWith('.yaml')))(
  'the example %s runs, and its last row beats its first',
  async (name, context) => {
    if (read(EXAMPLES, name).includes('Octave')) needsOctave(context);
    else needsPython(context, 'numpy, scipy');
    const smaller = [
      SMALLER[name.replace('.yaml', '')],
      'drops=3',
      ...(name.includes('search') ? ['pilotSymbols=2'] : []),
    ];
    const args = ['run', join(EXAMPLES, name), '--out', scratchFolder(), '--threads', 1, '--json'];
    const { stdout, stderr } = await cellfree([
      ...args,
      ...smaller.flatMap((each) => ['--set', each]),
    ]);
    const { points, spec } = JSON.parse(stdout);
    const y = spec.figure?.y ?? 'eeMbitPerJ';
    expect([stderr.includes('warning'), points.map(({ drops, failed }) => drops - failed)]).toEqual(
      [false, points.map(() => 3)],
    );
    expect(points.at(-1)[y]).toBeGreaterThan(points[0][y]);
  },
);

it('the learned example trains on an export', async (context) => {
  needsPython(context, 'numpy, scipy');
  const cwd = scratchFolder();
  cpSync(EXAMPLES, cwd, { recursive: true });
  await outputOf(
    cellfree(
      [
        'export',
        '0:19',
        'learned.yaml',
        ...sets({ seed: 2, aps: 60, scheme: 'max-min' }),
        '--out',
        'train.mat',
      ],
      { cwd },
    ),
  );
  expect(
    await outputOf(new Process(PYTHON, ['-B', 'train.py', 'train.mat'], { cwd }).finished),
  ).toMatch(/error of the fit: \d\.\d+ dB/);
  expect(read(cwd, 'learned_weights.json')).not.toBe(read(EXAMPLES, 'learned_weights.json'));
});
