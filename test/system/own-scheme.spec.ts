import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath, PRECODERS } from '@libs/cellfree';
import { runSweep, solveNetwork } from '@libs/sdk';
import { endHosts } from '@libs/user-code';
import { onCleanUp, until } from '../support/basics.js';
import { Cluster } from '../support/cluster.js';
import { cellfree, CLI, outputOf, Process, sets, startCellfree } from '../support/processes.js';
import { folderWith, isAlive, needsPython } from '../support/schemes.js';

const SMALL = { aps: 8, users: 3, csi: 'imperfect', realizations: 32 };
const read = (...path) => readFileSync(join(...path), 'utf8');
const run = (cwd, ...args) => cellfree(['run', '--threads', 1, '--out', 'out', ...args], { cwd });
const pointsIn = (cwd) => JSON.parse(read(cwd, 'out', 'results.json')).points;

it('the guide leads from an empty folder to a figure, and an edit keeps the baseline', async (context) => {
  needsPython(context);
  const blocks = read(packagePath('docs/own-code.md')).matchAll(
    /```\w+\n(# (mine\.\w+)\n.*?)```/gs,
  );
  const cwd = folderWith(Object.fromEntries([...blocks].map(([, text, name]) => [name, text])));
  const sweep = ['mine.yaml', ...sets({ drops: 3, realizations: 32 })];
  expect(await outputOf(run(cwd, ...sweep))).toMatch(/options\.exponent/);
  for (const label of ['max-ee', 'mine.py']) expect(read(cwd, 'out/figure.svg')).toContain(label);
  const before = pointsIn(cwd);
  expect(before.map(({ drops, failed }) => [drops, failed])).toEqual(Array(12).fill([3, 0]));

  const [first, edited] = [
    read(cwd, 'mine.py'),
    read(cwd, 'mine.py').replace('n watts', 'n 0.5 * watts'),
  ];
  writeFileSync(join(cwd, 'mine.py'), edited);
  await outputOf(run(cwd, ...sweep));
  expect(JSON.parse(read(cwd, 'out/provenance.json')).dropsFound).toBe(4 * 3);
  pointsIn(cwd).forEach(({ scheme, radiatedPowerW }, at) =>
    expect(radiatedPowerW / before[at].radiatedPowerW).toBeCloseTo(scheme === 'max-ee' ? 1 : 0.5),
  );
  const kept = readdirSync(join(cwd, 'out/schemes')).map((each) =>
    read(cwd, 'out/schemes', each, 'mine.py'),
  );
  expect(kept.sort()).toEqual([first, edited].sort());
});

it.for(['equal.py', 'equal.mjs'])(
  '%s in the library agrees with equal-power, with every precoder',
  async (name, context) => {
    if (name.endsWith('.py')) needsPython(context);
    onCleanUp(endHosts);
    const scheme = packagePath('test/fixtures/schemes', name);
    const { points } = await runSweep(
      {
        ...SMALL,
        antennas: 2,
        pilotSymbols: [2, 3],
        precoder: Object.keys(PRECODERS),
        coefficients: ['per-user', 'per-link'],
        scheme: ['equal-power', scheme],
        drops: 2,
      },
      { threads: 1, onWarning() {} },
    );
    const [ours, own] = ['equal-power', name].map((each) =>
      points.filter((p) => p.scheme === each),
    );
    expect(new Set(own.map(({ precoder }) => precoder))).toEqual(new Set(Object.keys(PRECODERS)));
    expect(own).toHaveLength(ours.length);
    ours.forEach((point, at) => {
      for (const measure of ['eeMbitPerJ', 'minRate', 'radiatedPowerW'])
        expect(Math.abs(own[at][measure] / point[measure] - 1)).toBeLessThan(1e-9);
    });
    const gains = [
      [-100, -120],
      [-110, -105],
      [-99, -101],
    ];
    expect(solveNetwork(gains, { scheme }).eeMbitPerJ).toBeCloseTo(
      solveNetwork(gains, { scheme: 'equal-power' }).eeMbitPerJ,
      9,
    );
  },
);

it('each fault fails its drop alone and enters no mean, and the printed command replays it', async (context) => {
  needsPython(context);
  const cwd = folderWith({
    'study/sweep.json': JSON.stringify({
      ...SMALL,
      scheme: './my schemes/faulty.py',
      options: { fault: ['raise', 'shape', 'nan', 'negative', 'over', 'crash', 'hang'] },
      schemeTimeoutSeconds: 3,
      drops: 3,
    }),
    'study/my schemes/faulty.py': `import os, time
def allocate(drop):
    print("not JSON")
    faults = {"raise": lambda: [][0], "shape": lambda: [0.01], "nan": lambda: [float("nan")] * 3,
              "negative": lambda: [-1] * 3, "over": lambda: [9] * 3,
              "crash": lambda: os._exit(9), "hang": lambda: time.sleep(600)}
    return faults[drop.options["fault"]]() if drop.number == 1 else [0.01] * 3`,
  });
  const { status, stdout, stderr } = await run(cwd, 'study/sweep.json', '--json');
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout).points).toMatchObject(
    Array(7).fill({ drops: 3, failed: 1, radiatedPowerW: expect.closeTo(0.03, 12) }),
  );
  const [, replay] = /faulty.py:4: IndexError.*?replay it with: cellfree ([^\n]*)/s.exec(stderr);
  const shell = ['-c', `"$0" "$1" ${replay}`, process.execPath, CLI];
  const replayed = await new Process('sh', shell, { cwd }).finished;
  expect(replayed.stdout + replayed.stderr).toContain('File "faulty.py", line 4, in <lambda>');
});

it('a scheme that fails on all its first drops stops early, and the baseline goes on', async () => {
  const cwd = folderWith({
    'bad.js': `exports.allocate = () => { require('fs').appendFileSync('calls', '.'); throw new Error('no'); }`,
  });
  const ran = await run(cwd, ...sets({ ...SMALL, scheme: 'equal-power,bad.js', drops: 2000 }));
  expect(ran.status).toBe(1);
  expect(pointsIn(cwd)).toMatchObject([
    { drops: 2000, failed: 0 },
    { drops: 8, failed: 8, eeMbitPerJ: null },
  ]);
  expect(read(cwd, 'calls').length).toBeLessThan(100);
});

it('a scheme that cannot be loaded is refused before anything is written', async () => {
  const cwd = folderWith({ 'mine.js': '\nexports.allocate = (;' });
  expect(await run(cwd, '--set', 'scheme=mine.js')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: mine.js:2: SyntaxError/),
  });
  expect(existsSync(join(cwd, 'out'))).toBe(false);
});

it('Ctrl-C ends a run whose scheme hangs, and an edit in the meantime changed nothing', async () => {
  const source = `const fs = require('fs');
    exports.allocate = ({ number }) => {
      if (number === 1) process.exit(1);
      if (number === 0) fs.writeFileSync('mine.js', 'exports.allocate = () => null;');
      if (number === 2) for (fs.writeFileSync('pid', String(process.pid)); ; );
      return [0.01, 0.01, 0.01];
    };`;
  const cwd = folderWith({ 'mine.js': source });
  const args = ['run', '--threads', 1, '--out', 'out', ...sets({ ...SMALL, scheme: 'mine.js' })];
  const running = startCellfree(args, { cwd });
  const pid = await until('the first version to hang', () => Number(read(cwd, 'pid')));
  expect((await running.stop('SIGINT')).status).toBe(130);
  await until('its end', () => !isAlive(pid));
});

it('a Python scheme has the same bytes locally, in shards, and through the queue with a worker killed', async (context) => {
  needsPython(context);
  const sweep = {
    ...SMALL,
    scheme: ['max-ee', './mine.py'],
    options: { spread: [0.1, 0.5] },
    drops: 24,
    dropsPerJob: 4,
    kernel: 'wasm',
  };
  const cwd = folderWith({
    'sweep.json': JSON.stringify(sweep),
    'mine.py': `import os, time, numpy as np
def allocate(drop):
    if drop.number == 9 and os.path.exists("trap"):
        os.remove("trap")
        print(os.getpid(), file=open("pid", "w"), flush=True)
        time.sleep(600)
    assert drop.number != 5
    watts = 1 + drop.options["spread"] * np.random.rand(3)
    return watts * drop.apPowerW / max(drop.share @ watts)`,
  });
  const command = (...args) => outputOf(cellfree(args, { cwd }));
  await outputOf(run(cwd, 'sweep.json', '--threads', 2));
  expect(pointsIn(cwd).map(({ failed }) => failed)).toEqual([0, 1, 1]);
  const bytes = (...path) => readFileSync(join(cwd, ...path), 'latin1');
  const expectSame = (folder) => {
    for (const file of ['results.csv', 'results.json', 'results.mat'])
      expect(bytes(folder, file), file).toBe(bytes('out', file));
  };

  for (const i of [1, 2])
    await command('run', 'sweep.json', '--shard', `${i}/2`, '--threads', 1, '--out', `part-${i}`);
  await command('merge', 'part-1', 'part-2', '--out', 'merged');
  expectSame('merged');

  writeFileSync(join(cwd, 'trap'), '');
  const cluster = await Cluster.start();
  const startWorker = () => cluster.worker('--scheme', join(cwd, 'mine.py'));
  const [{ api }, doomed] = await Promise.all([cluster.server(), startWorker()]);
  const remote = command('run', 'sweep.json', '--server', api.url, '--out', 'remote');
  const pid = await until('the trap', () => Number(read(cwd, 'pid')));
  await doomed.stop('SIGKILL');
  await until('the end of its Python', () => !isAlive(pid));
  await startWorker();
  await remote;
  expectSame('remote');
});
