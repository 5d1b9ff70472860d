import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { runInFolder } from '@libs/local';
import { readResults, resultsCsv, runSweep } from '@libs/sdk';
import { toEntries, planSweep, resolveSpec } from '@libs/sweep';
import { scratchFolder, until } from '../support/basics.js';
import { Cluster } from '../support/cluster.js';
import { cellfree, CLI, outputOf, Process, sets, startCellfree } from '../support/processes.js';

const SMALL = { aps: [8, 12], users: 4, drops: 10, realizations: 16, kernel: 'wasm' };
const WIDER = { ...SMALL, aps: [8, 10, 12] };

const quiet = { threads: 1, onWarning: () => undefined };
const freshCsv = async (sweep) => resultsCsv(await runSweep(sweep, quiet));

function workplace() {
  const cwd = scratchFolder();
  const read = (path) => readFileSync(join(cwd, path), 'utf8');
  const command = (...args) => cellfree(args, { cwd });
  const out = join(cwd, 'out');
  return {
    ...{ cwd, out, read, command },
    run: (sweep, ...more) => command('run', ...sets(sweep), '--threads', 1, ...more),
    provenance: (folder = 'out') => JSON.parse(read(`${folder}/provenance.json`)),
    /** Through the library, which saves the start of a process. */
    async fill(sweep, options) {
      const warnings = [];
      await runSweep(sweep, {
        ...quiet,
        out,
        onWarning: (each) => warnings.push(each),
        ...options,
      });
      return warnings.join('\n');
    },
  };
}

describe('in a folder', () => {
  it('a wider sweep says what it reuses from the default folders of its name, as --dry-run does', async () => {
    const { cwd, run, read, provenance } = workplace();
    await outputOf(run(SMALL));
    expect(JSON.parse(await outputOf(run(WIDER, '--dry-run', '--json')))).toMatchObject({
      ...{ points: 12, pointsFound: 8, dropsFound: 80 },
    });
    const { stderr } = await run(WIDER);
    expect(stderr).toMatch(/reused 8 of 12 points \(80 drops\) from results\/sweep-wasm-/);
    const folder = /results are in (.*)/.exec(stderr)[1];
    expect(provenance(folder)).toMatchObject({
      dropsFound: 80,
      dropsComputed: 40,
      runs: { length: 2 },
    });
    expect(read(`${folder}/results.csv`)).toBe(await freshCsv(WIDER));
    expect(readdirSync(join(cwd, 'results'))).toHaveLength(2);
  });

  it('a narrower or fresh sweep sets the other work aside, and only --force discards it', async () => {
    const { out, fill, provenance } = workplace();
    await fill(WIDER);
    await fill({ ...SMALL, aps: 10 });
    expect(readResults(join(out, 'earlier-1')).points).toHaveLength(12);
    await fill(WIDER);
    expect(provenance()).toMatchObject({ dropsFound: 120, dropsComputed: 0 });
    await fill({ ...WIDER, drops: 5 }, { fresh: true });
    expect(provenance()).toMatchObject({ dropsFound: 0, dropsComputed: 60 });
    expect(existsSync(join(out, 'earlier-2'))).toBe(false);
    await fill({ ...WIDER, drops: 20 });
    await fill(WIDER, { fresh: true, force: true });
    expect(existsSync(join(out, 'earlier-2'))).toBe(false);
    await expect(fill({ ...SMALL, aps: 30 })).rejects.toThrow(/holds another sweep/);
  });

  it('a fresh sweep that was stopped goes on from its own drops', async () => {
    const { fill, provenance } = workplace();
    const sweep = { ...SMALL, dropsPerJob: 1 };
    await fill(sweep);
    const stop = new AbortController();
    await fill(sweep, {
      fresh: true,
      signal: stop.signal,
      onProgress: ({ done }) => done >= 6 && stop.abort(),
    });
    await fill(sweep, { fresh: true });
    expect(provenance()).toMatchObject({ dropsFound: 6, dropsComputed: 74 });
  });

  it('running a finished sweep again keeps the record of where and when it was computed', async () => {
    const { fill, provenance } = workplace();
    await fill(SMALL);
    const first = provenance();
    await fill(SMALL, { threads: 2 });
    expect(provenance()).toEqual({ ...first, dropsFound: 80, dropsComputed: 0 });
  });

  it('a coarser precision gives the finer results as they stand, and one not reached says what it needs', async () => {
    const { fill, read } = workplace();
    const sweep = { ...SMALL, aps: 8, csi: 'perfect', qos: 0, drops: 2000 };
    await fill({ ...sweep, precision: 0.06 });
    await fill({ ...sweep, precision: 0.04 });
    const finer = read('out/results.json');
    expect(await fill({ ...sweep, precision: 0.06 })).toMatch(
      /finer precision of 0.04.*as they stand/,
    );
    expect(read('out/results.json')).toBe(finer);

    const short = await workplace().fill({ ...sweep, drops: 40, precision: 0.04 });
    const needed = Number(
      /short of the precision of 4% in eeMbitPerJ, at 40 drops.*about ([\d,]+)/
        .exec(short)[1]
        .replace(',', ''),
    );
    const took = Math.max(...JSON.parse(finer).points.map(({ drops }) => drops));
    expect(Math.abs(Math.log(needed / took))).toBeLessThan(Math.log(2.5));
  });

  it('a precision of any mean can be added to finished drops', async () => {
    const { fill, provenance } = workplace();
    await fill({ ...SMALL, drops: 40 });
    await fill({ ...SMALL, drops: 50, precision: 1e-4, precisionOf: 'sumRate' });
    expect(provenance()).toMatchObject({ dropsFound: 320, dropsComputed: 80 });
  });

  it('spec.yaml and results.json state the values that follow from others', async () => {
    const { fill, read } = workplace();
    await fill({ ...SMALL, propagation: 'umi', users: [3, 4] });
    expect(read('out/spec.yaml')).toMatch(
      /^pathLossExponent: 3.67$.*^shadowingDb: 4$.*^# pilotSymbols .*: 3, 4$/ms,
    );
    expect(JSON.parse(read('out/results.json')).spec.pathLossDbAt1Km).toEqual([140.6]);
  });

  it('a run warns at its first failed drop, with a command that replays it', async () => {
    const { cwd, command } = workplace();
    const duplicates = {
      ...{
        apPositions: [
          [0, 0],
          [100, 0],
          [0, 100],
          [100, 100],
        ],
        userPositions: [
          [50, 20],
          [50, 20],
        ],
      },
      ...{
        wrapAround: false,
        shadowingDb: 0,
        pilotSymbols: 1,
        csi: 'imperfect',
        scheme: 'max-ee',
        drops: 1e9,
      },
    };
    writeFileSync(join(cwd, 'duplicates.json'), JSON.stringify(duplicates));
    const running = startCellfree(['run', 'duplicates.json', '--threads', 1], { cwd });
    const [, replay] = await running.says(/drop 0 failed.*\n {2}replay it with: cellfree (.*)\n/);
    await running.stop('SIGKILL');
    const { stdout, stderr } = await command(...replay.replaceAll("'", '').split(' '));
    expect(stdout + stderr).toMatch(/cannot tell some users apart/);
  });

  it('every point has some drops before any has many', async () => {
    const { out, fill } = workplace();
    const stop = new AbortController();
    let jobs = 0;
    const sweep = { ...SMALL, aps: { from: 8, to: 47 }, csi: 'perfect', drops: 1e6 };
    await fill(sweep, { signal: stop.signal, onProgress: () => jobs++ === 40 && stop.abort() });
    expect(readResults(out).points.filter(({ drops }) => drops === 0)).toEqual([]);
  });
});

describe('shards', () => {
  it('resume after a kill, count once, are named when missing, and must agree in seed and kernel', async () => {
    const { cwd, run, command, read, provenance } = workplace();
    const sweep = { ...SMALL, drops: 601, dropsPerJob: 2, rateCdf: true };
    const shard = (i, own = sweep, out = `s${i}`) => run(own, '--shard', `${i}/3`, '--out', out);
    const killed = startCellfree(['run', ...sets(sweep), '--shard', '2/3', '--out', 's2'], { cwd });
    await until('some jobs', () => read('s2/progress.jsonl').includes('"ledger"'));
    await killed.stop('SIGKILL');
    await Promise.all([1, 2].map((i) => outputOf(shard(i))));
    expect(provenance('s2').dropsFound).toBeGreaterThan(0);

    expect(await command('merge', 's1', 's2', 's3', '--out', 'all')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/shard 3\/3 is missing.*partial results are in all/s),
    });
    expect(JSON.parse(read('all/results.json')).state).toBe('partial');
    await Promise.all([shard(3), shard(3, { ...sweep, drops: 3, seed: 2 }, 'x')].map(outputOf));
    await outputOf(command('merge', 's3', 's1', 's2', 's1', '--out', 'all'));
    expect(read('all/results.csv')).toBe(await freshCsv(sweep));

    for (const [finished, message] of [
      [command('merge', 's1', 'x', '--out', 'no'), /agree in seed, and it is 1 in s1 but 2 in x/],
      [shard(1, sweep, 's2'), /holds shard 2\/3/],
      [shard(1, { ...sweep, precision: 0.01 }, 'no'), /precision cannot be judged in a shard/],
      [shard(4), /--shard must be I\/N/],
    ])
      expect(await finished).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });

  it('are merged again into a folder that has a part of them', async () => {
    const { cwd, command, read } = workplace();
    const shards = async (drops) => {
      const { spec } = resolveSpec({ entries: toEntries({ ...SMALL, drops }) });
      for (const index of [1, 2]) {
        const request = { spec, plan: planSweep(spec), shard: { index, of: 2 } };
        await runInFolder(join(cwd, `${drops}-${index}`), request, quiet);
      }
      await outputOf(command('merge', `${drops}-1`, `${drops}-2`, '--out', 'all'));
    };
    await shards(10);
    await shards(14);
    expect(read('all/results.csv')).toBe(await freshCsv({ ...SMALL, drops: 14 }));
  });

  it('merge takes a value that spec.yaml only states as following from the others', async () => {
    const { cwd, command, read } = workplace();
    await runSweep({ ...SMALL, pilotSymbols: 4 }, { ...quiet, out: join(cwd, 'a') });
    await runSweep({ ...SMALL, users: 5 }, { ...quiet, out: join(cwd, 'b') });
    await outputOf(command('merge', 'a', 'b', '--out', 'all'));
    expect(read('all/results.csv')).toBe(await freshCsv({ ...SMALL, users: [4, 5] }));
  });

  it('merge also joins folders with other points, but never of two kernels', async () => {
    const { cwd, command, read } = workplace();
    for (const [name, changes] of [
      ['a', {}],
      ['b', { aps: 10 }],
      ['c', { kernel: 'reference', drops: 1 }],
    ])
      await runSweep({ ...SMALL, ...changes }, { ...quiet, out: join(cwd, name) });
    await outputOf(command('merge', 'a', 'b', '--out', 'all'));
    expect(read('all/results.csv')).toBe(await freshCsv(WIDER));
    expect((await command('merge', 'a', 'c', '--out', 'no')).stderr).toMatch(/agree in kernel/);
  });

  it('the Slurm script runs an array of them, and then the merge', async () => {
    const { cwd, read } = workplace();
    const script = (name, text) =>
      writeFileSync(join(cwd, name), `#!/bin/bash\n${text}\n`, { mode: 0o755 });
    script('cellfree', `exec "${process.execPath}" "${CLI}" "$@"`);
    // In place of Slurm: it runs a job at once, each task of an array in turn, and prints an id.
    script(
      'sbatch',
      `tasks=1; while [[ $1 == --* ]]; do [[ $1 == --array=* ]] && tasks=\${1#*-*-*-}; shift; done
       for ((i = 1; i <= tasks; i++)); do SLURM_JOB_ID=7 SLURM_ARRAY_TASK_ID=$i bash "$@" >&2 || exit; done; echo 7`,
    );
    writeFileSync(join(cwd, 'my sweep.json'), JSON.stringify(SMALL));
    const args = [packagePath('infra/slurm/shards.sh'), 'my sweep.json', 2, 'my results'];
    await outputOf(
      new Process('bash', args, { cwd, env: { PATH: `${cwd}:${process.env.PATH}` } }).finished,
    );
    expect(read('my results/results.csv')).toBe(await freshCsv(SMALL));
  });
});

it('a server reuses the points of its other sweeps and of a folder, unless fresh', async () => {
  const cluster = await Cluster.start();
  const [{ api }, worker] = await Promise.all([cluster.server(), cluster.worker()]);
  const first = await api.submit({ ...SMALL, kernel: 'auto' });
  await api.reaches(first, 'completed');
  await worker.stop('SIGTERM');

  const wider = { ...WIDER, kernel: 'auto' };
  const found = { pointsFound: 8, dropsFound: 80 };
  expect(await api.json('/v1/plans', wider)).toMatchObject(found);
  const fresh = await api.json('/v1/sweeps?fresh=true&paused=true', wider);
  expect(fresh).toMatchObject({ dropsFound: 0, state: 'paused' });
  const second = await api.json('/v1/sweeps', wider);
  expect(second).toMatchObject({ ...found, progress: { done: 80, total: 120 } });
  await api.send(`/v1/sweeps/${first}`, undefined, 'DELETE');

  // With no worker, the sweep can only be finished by what the folder and the server have.
  const { fill, command, read, provenance } = workplace();
  await fill({ ...wider, aps: 10 });
  const { stderr } = await command('run', ...sets(wider), '--out', 'out', '--server', api.url);
  expect(stderr).toMatch(/the server reused 12 of 12 points/);
  expect([read('out/results.csv'), provenance().dropsFound]).toEqual([await freshCsv(wider), 120]);

  // A release that groups the points otherwise finds the open groups of this one meaningless.
  // It is one step, or the feeder could regroup in between.
  const key = `cellfree:v2:sweep:${second.id}`;
  await cluster.redis
    .connect()
    .multi()
    .hset(key, 'grouping', 'other')
    .del(`${key}:open`)
    .zadd(`${key}:open`, 0, 999)
    .exec();
  await cluster.worker();
  expect(await api.finalCsv(second.id)).toBe(await freshCsv(wider));

  const { ledger } = JSON.parse(read('out/progress.jsonl').split('\n')[1]);
  for (const [body, message] of [
    ['{', /JSON list/],
    [[{ ledger: { ...ledger, done: [] } }], /counts do not fit/],
    [[{ ledger: { ...ledger, key: 'x-wasm-1' } }], /no point with the key/],
  ]) {
    const response = await api.send(`/v1/sweeps/${second.id}/journal`, body);
    expect([response.status, (await response.json()).detail]).toEqual([
      400,
      expect.stringMatching(message),
    ]);
  }
});

it('a run on a server reuses points from the default folders of its name', async () => {
  const cluster = await Cluster.start();
  const [{ api }] = await Promise.all([cluster.server(), cluster.worker()]);
  const { run, command, provenance } = workplace();
  await outputOf(run({ ...SMALL, kernel: 'auto' }));
  const wider = sets({ ...WIDER, kernel: 'auto' });
  const { stderr } = await command('run', ...wider, '--server', api.url);
  const folder = /results are in (.*)/.exec(stderr)[1];
  expect(provenance(folder)).toMatchObject({ dropsFound: 80, dropsComputed: 40 });
});

it("--dry-run with a server counts on the kernel of the server's workers, but for those of other numerics", async () => {
  const cluster = await Cluster.start();
  const { api } = await cluster.server();
  for (const [id, kernel, numerics] of [
    ['able', 'reference', 1],
    ['other', 'wasm', 0],
  ]) {
    const worker = { id, threads: 1, busy: 0, kernels: [kernel], numerics };
    await cluster.redis.call('SET', `cellfree:v2:worker:${id}`, JSON.stringify(worker));
    await cluster.redis.call('SADD', 'cellfree:v2:workers', id);
  }
  const { run, command } = workplace();
  await outputOf(run({ ...SMALL, kernel: 'reference' }));
  const wider = sets({ ...WIDER, kernel: 'auto' });
  const estimate = await outputOf(
    command('run', ...wider, '--server', api.url, '--dry-run', '--json'),
  );
  expect(JSON.parse(estimate)).toMatchObject({ kernel: 'reference', pointsFound: 8 });
});
