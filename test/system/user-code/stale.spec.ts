import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Cluster } from '../../support/cluster.js';
import { cellfree, outputOf, sets } from '../../support/processes.js';
import { folderWith, needsLanguages, needsPython } from '../../support/schemes.js';
import { fixture, solveWith } from '../../support/user-code.js';

const SMALL = { aps: 12, users: 3, csi: 'imperfect', realizations: 32, drops: 24 };
const slip = (name) => readFileSync(fixture(`slips/${name}.py`), 'utf8');
const EQUAL = 'export const allocate = (drop) => [0.01, 0.01, 0.01];';

function workplace(files, scheme = Object.keys(files)[0]) {
  const cwd = folderWith(files);
  const read = (path) => readFileSync(join(cwd, path), 'utf8');
  const command = (args, env) => cellfree(args, { cwd, env });
  const run = async (values = {}, out = 'out', more = ['--threads', 1], env) => {
    const finished = await command(
      ['run', ...sets({ ...SMALL, scheme, ...values }), '--out', out, ...more],
      env,
    );
    const { points } = existsSync(join(cwd, out, 'results.json'))
      ? JSON.parse(read(`${out}/results.json`))
      : {};
    return {
      ...finished,
      points,
      found: points && JSON.parse(read(`${out}/provenance.json`)).dropsFound,
    };
  };
  return { cwd, read, command, run, write: (path, text) => writeFileSync(join(cwd, path), text) };
}

it('a scheme that forks gives the results of the same file without the fork', async (context) => {
  needsPython(context);
  const forking = slip('forks').replace('0.05', '0.002');
  const { run } = workplace({ 'mine.py': forking });
  const plain = workplace({ 'mine.py': forking.replace('drop.number == 2', 'False') });
  const [{ points }, wanted] = await Promise.all([run({ dropsPerJob: 24 }), plain.run()]);
  expect([points, points[0].failed]).toEqual([wanted.points, 0]);
});

describe('a file that is read but not declared', () => {
  it.for([
    [
      'a file that Python opens',
      { 'mine.py': slip('reads-weights'), 'weights.txt': '1' },
      'weights.txt',
      '0.5',
    ],
    [
      'a dot file in a declared folder',
      {
        'mine.py': `# cellfree-files: data\n${slip('reads-weights').replace('weights.txt', 'data/.w')}`,
        'data/.w': '1',
        'data/a': '',
      },
      'data/.w',
      '0.5',
    ],
    [
      'a module that Python imports in its function',
      {
        'mine.py': 'def allocate(drop):\n    from helper import w\n    return [w] * 3',
        'helper.py': 'w = 0.02',
      },
      'helper.py',
      'w = 0.01',
    ],
    [
      'a module that JavaScript imports',
      {
        'mine.mjs': "import w from './w.mjs';\nexport default () => [w, w, w];",
        'w.mjs': 'export default 0.02;',
      },
      'w.mjs',
      'export default 0.01;',
    ],
    [
      'a function that MATLAB calls',
      {
        'mine.m': 'function p = mine(drop)\n p = watts() * [1 1 1];\nend',
        'watts.m': 'function w = watts()\n w = 0.02;\nend',
      },
      'watts.m',
      'function w = watts()\n w = 0.01;\nend',
    ],
  ])(
    '%s counts: after an edit, the results are computed again',
    async ([, files, path, edited], context) => {
      needsLanguages(context, ...Object.keys(files));
      const { run, write } = workplace(files);
      const values = { drops: 3, scheme: ['equal-power', Object.keys(files)[0]] };
      const first = await run(values);
      write(path, edited);
      const second = await run(values);
      expect(second.points[1].radiatedPowerW / first.points[1].radiatedPowerW).toBeCloseTo(0.5, 9);
      expect([second.found, second.stderr]).toEqual([
        3,
        expect.stringContaining(`${path} has changed`),
      ]);
      // Nothing is lost: with the file as it was, the first results are there again.
      write(path, files[path]);
      const third = await run(values);
      expect([third.found, third.points]).toEqual([6, first.points]);
    },
  );

  it('what the code writes itself does not count', async (context) => {
    needsPython(context);
    const { run } = workplace({
      'mine.py': `import tempfile
def allocate(drop):
    print(drop.number, file=open("log.txt", "a"), flush=True)
    with tempfile.NamedTemporaryFile() as scratch:
        open(scratch.name).read()
    return [0.01 + 0 * len(open("log.txt").read())] * 3`,
    });
    await run({ drops: 3 });
    expect(await run({ drops: 3 })).toMatchObject({
      found: 3,
      stderr: expect.not.stringContaining('warning'),
    });
  });

  it('a run that reuses the results of another language says which files it checked', async () => {
    const { run } = workplace({ 'mine.mjs': `// cellfree-files: w.json\n${EQUAL}`, 'w.json': '1' });
    const line = /^reused results of mine.mjs, after a check of mine.mjs, w.json;.*--fresh/m;
    expect((await run({ drops: 2 })).stderr).not.toMatch(line);
    expect((await run({ drops: 2 })).stderr).toMatch(line);
  });

  it('a server does not reuse such points, and its worker reads the file anew', async (context) => {
    needsPython(context);
    const { cwd, write } = workplace({ 'mine.py': slip('reads-weights'), 'weights.txt': '1' });
    const cluster = await Cluster.start();
    const [{ api }] = await Promise.all([
      cluster.server(),
      cluster.worker('--allow', join(cwd, 'mine.py')),
    ]);
    const finish = async () => {
      const id = await api.submit({ ...SMALL, drops: 3, scheme: ['equal-power', 'mine.py'] });
      const { dropsFound } = await api.reaches(id, 'completed');
      return [dropsFound, (await api.json(`/v1/sweeps/${id}/results`)).points[1].radiatedPowerW];
    };
    const [, watts] = await finish();
    write('weights.txt', '0.5');
    expect(await finish()).toEqual([3, expect.closeTo(watts / 2, 9)]);
  });
});

it.for([
  ['mine.py', slip('generator')],
  ['mine.mjs', 'let calls = 0;\nexport const allocate = () => [0.01, 0.01, 0.01 / ++calls];'],
  [
    'mine.m',
    'function p = mine(drop)\n persistent calls\n calls = sum(calls) + 1;\n p = [1 1 1] / 100 / calls;\nend',
  ],
])('%s keeps state, and gets a warning with the way out', async ([name, source], context) => {
  needsLanguages(context, name);
  const { stderr } = await workplace({ [name]: source }).run({ drops: 4, dropsPerJob: 2 });
  expect(stderr).toMatch(
    /allocate gave another answer when drop 0 was run again.*earlier drops.*drop\.seed/,
  );
});

it('a record that differs between calls is no state', async () => {
  const source = EQUAL.replace('=> [', "=> drop.record('time', performance.now()) ?? [");
  expect((await workplace({ 'mine.mjs': source }).run({ drops: 2 })).stderr).not.toContain(
    'warning',
  );
});

it('shards with other versions of a package are merged with a warning, and the versions are recorded', async (context) => {
  needsPython(context);
  const { cwd, run, command, read } = workplace({
    'mine.py': 'import solver\ndef allocate(drop): return [0.01] * 3',
    '1/site-packages/solver.py': '__version__ = "1.0"',
    '2/site-packages/solver.py': '__version__ = "2.0"',
  });
  const shard = (i) =>
    run({ drops: 4 }, `s${i}`, ['--shard', `${i}/2`], {
      PYTHONPATH: join(cwd, `${i}/site-packages`),
    });
  for (const { stderr } of await Promise.all([1, 2].map(shard)))
    expect(stderr).not.toContain('warning');
  const { stderr } = await command(['merge', 's1', 's2', '--out', 'all']);
  expect(stderr).toContain('computed with solver 1.0 and 2.0');
  expect(JSON.parse(read('all/provenance.json')).versions).toMatchObject({
    Python: [expect.stringMatching(/^3\.\d+\.\d+/)],
    numpy: [expect.stringMatching(/^\d\./)],
    solver: ['1.0', '2.0'],
  });
});

it.for([
  ['in the first drops of a later shard', 12, 20, 2, [24, 8]],
  ['in its first 8 drops, which lie in two shards', 0, 9, 4, [8, 8]],
  ['in all of the first shard, but not in the first 8 drops', 0, 7, 4, [24, 7]],
])(
  'shards give the bytes of one run where a scheme fails %s',
  async ([, from, to, count, counts]) => {
    const source = EQUAL.replace(
      '=> [',
      `=> drop.number >= ${from} && drop.number < ${to} ? undefined : [`,
    );
    const { run, command, read } = workplace({ 'mine.mjs': source });
    const values = { scheme: ['equal-power', 'mine.mjs'], keepDrops: true };
    const shards = Array.from({ length: count }, (_, i) => `s${i + 1}`);
    const [whole, ...parts] = await Promise.all([
      run(values),
      ...shards.map((out, i) => run(values, out, ['--shard', `${i + 1}/${count}`, '--threads', 1])),
    ]);
    expect([whole.points[1].drops, whole.points[1].failed]).toEqual(counts);
    const merged = await command(['merge', ...shards, '--out', 'all']);
    for (const file of ['results.csv', 'drops.csv'])
      expect(read(`all/${file}`)).toBe(read(`out/${file}`));
    const status = Number(counts[0] === counts[1]);
    expect([whole, merged, ...parts].map((each) => each.status)).toEqual([
      status,
      status,
      ...parts.map(() => 0),
    ]);
  },
);

describe('slips are named', () => {
  it('a forgotten return', async (context) => {
    needsPython(context);
    const { stderr, status } = await workplace({ 'mine.py': slip('no-return') }).run({ drops: 3 });
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/mine.py returned nothing in every drop.*return/),
    ]);
  });

  it('a point whose drops all fail gives the status 1, with the results written', async (context) => {
    needsPython(context);
    const { status, points, stderr } = await workplace({ 'mine.py': slip('always-fails') }).run();
    expect([status, points[0].failed]).toEqual([1, 8]);
    expect(stderr).toContain('every drop failed at 1 point');
  });

  it.for([
    [
      'mine.py',
      'def allocate(drop): return [drop.options["watts"] + drop.options.get("extra", 0)] * 3',
    ],
    [
      'mine.mjs',
      'export const allocate = ({ options: { watts, extra = 0 } }) => Array(3).fill(watts + extra);',
    ],
    ['mine.m', 'function p = mine(drop)\n p = drop.options.watts * [1 1 1];\nend'],
  ])('an option that %s never reads', async ([name, source], context) => {
    needsLanguages(context, name);
    const { stderr } = await workplace({ [name]: source }).run({
      drops: 2,
      'options.watts': 0.01,
      'options.extre': 1,
    });
    expect(stderr.match(/options\.\w+ was never read/g)).toEqual(['options.extre was never read']);
  });

  it('a pickle of a class from __main__', (context) => {
    needsPython(context);
    const folder = folderWith({ 'mine.py': 'import pickle\npickle.loads(b"c__main__\\nNet\\n.")' });
    expect(() => solveWith(folder, { scheme: 'mine.py' })).toThrow(/Move that class to a module/);
  });
});

it('a drop goes to a pool of processes, and the host starts under PYTHONSAFEPATH', async (context) => {
  needsPython(context);
  const { cwd } = workplace({ 'mine.py': slip('pool') });
  const args = ['drop', 0, ...sets({ aps: 12, users: 3, scheme: 'mine.py' })];
  expect(await outputOf(cellfree(args, { cwd, env: { PYTHONSAFEPATH: '1' } }))).toMatch(/^solved/);
});
