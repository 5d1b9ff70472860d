import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Test } from '@nestjs/testing';
import { Redis } from 'ioredis';
import { describe, expect, it } from 'vitest';
import { WorkerModule, WorkerService } from '@apps/worker';
import { packagePath } from '@libs/cellfree';
import { Connection, leastAcl } from '@libs/cluster';
import { solveTask } from '@libs/sweep';
import { freePort, onCleanUp, scratchFolder, until } from './support/basics.js';
import { Api, Cluster, localRun } from './support/cluster.js';
import { cellfree, CLI, outputOf, Process, sets, startCellfree } from './support/processes.js';

const SMALL = { aps: [8, 12], users: 4, apPowerW: [0.01, 0.2], drops: 40, realizations: 100 };
/** One drop of this takes hours. */
const ENDLESS = { aps: 1000, users: 100, realizations: 10_000_000, csi: 'perfect', drops: 4 };

async function stack(...workerArgs) {
  const cluster = await Cluster.start();
  const [{ api, server }, worker] = await Promise.all([
    cluster.server(),
    cluster.worker(...workerArgs),
  ]);
  return { cluster, api, server, worker };
}

const busyThreads = async (api) => (await api.workers()).reduce((sum, { busy }) => sum + busy, 0);

it('one thread, two threads and a server with two workers give the same bytes, for any job size', async () => {
  const { cluster, api } = await stack();
  await cluster.worker();
  const folder = scratchFolder();
  const outputs = [];
  for (const dropsPerJob of [1, 'auto']) {
    for (const where of [
      ['--threads', 1],
      ['--threads', 2],
      ['--server', api.url, '--fresh'],
    ]) {
      const out = join(folder, String(outputs.length));
      await outputOf(cellfree(['run', ...sets({ ...SMALL, dropsPerJob }), ...where, '--out', out]));
      outputs.push(
        ['results.csv', 'results.json', 'results.mat', 'figure.svg'].map((file) =>
          readFileSync(join(out, file), 'latin1'),
        ),
      );
    }
  }
  expect(outputs[0][0].trim().split('\n')).toHaveLength(1 + 16);
  for (const output of outputs) expect(output).toEqual(outputs[0]);
  for (const worker of await until(
    'both to report',
    async () =>
      (await api.workers()).filter(({ jobsDone }) => jobsDone > 0).length === 2 && api.workers(),
  )) {
    expect(worker).toMatchObject({ threads: 1, kernels: expect.arrayContaining(['wasm']) });
  }
});

it('a coordinator and an aggregator work as separate processes', async () => {
  const cluster = await Cluster.start();
  const [coordinator, aggregator] = await Promise.all([
    cluster.server({ role: 'coordinator' }),
    cluster.server({ role: 'aggregator' }),
    cluster.worker(),
  ]);
  const id = await coordinator.api.submit(SMALL);
  await coordinator.api.reaches(id, 'completed');
  expect(await aggregator.api.text(`/v1/sweeps/${id}/results?format=csv`)).toBe(
    (await localRun(SMALL))(),
  );
});

it('a small sweep behind a huge one runs as soon as the running job ends', async () => {
  const { cluster, api, worker } = await stack('--lock', 60);
  const huge = await api.submit({
    aps: 100,
    csi: 'perfect',
    scheme: 'equal-power',
    drops: 1e9,
    dropsPerJob: 100,
    kernel: 'wasm',
  });
  const waiting = () => cluster.redis.call('LLEN', 'cellfree:v2:bull:wasm-n1:wait');
  await until('a backlog', async () => (await busyThreads(api)) === 1 && (await waiting()) === 1);
  worker.signal('SIGSTOP');
  await until('the backlog to settle', async () => (await waiting()) === 1);
  const before = (await api.status(huge)).progress.done;
  const small = await api.submit({
    aps: 8,
    users: 4,
    csi: 'perfect',
    drops: 5,
    dropsPerJob: 5,
    kernel: 'wasm',
  });
  await until('its job', async () => (await waiting()) === 2);
  worker.signal('SIGCONT');
  await api.reaches(small, 'completed');
  expect((await api.status(huge)).progress.done).toBeLessThanOrEqual(before + 100);
});

it('sweeps that cannot use their share of the workers leave it to one that can', async () => {
  const { cluster, api, worker } = await stack('--threads', 8, '--lock', 60);
  // Frozen, it takes no job beyond the first few, and the test keeps it on the list of workers.
  worker.signal('SIGSTOP');
  await cluster.redis.call('PERSIST', `cellfree:v2:worker:${(await api.workers())[0].id}`);
  for (let i = 0; i < 4; i++) await api.submit({ ...ENDLESS, drops: 1 });
  const id = await api.submit({ ...ENDLESS, drops: 100 });
  const jobs = async () =>
    (await cluster.redis.call('HVALS', 'cellfree:v2:issued')).filter((job) => job.includes(id));
  await until('the rest of the backlog', async () => (await jobs()).length >= 16 - 4);
  expect(await api.json('/v1/queue')).toEqual({ length: 16 });
});

it('cancel and shutdown abort a drop that would take hours, and lose no job', async () => {
  const { cluster, api, worker } = await stack('--drain', 1);
  const id = await api.submit(ENDLESS);
  await until('the job to start', async () => (await busyThreads(api)) === 1);
  await api.act(id, 'cancel');
  await api.reaches(await api.submit(SMALL), 'completed');

  await api.act(id, 'retry');
  await api.reaches(id, 'running');
  expect((await worker.stop('SIGTERM')).status).toBe(0);
  expect(
    await cluster.redis.call('LLEN', `cellfree:v2:bull:${(await api.status(id)).kernel}-n1:active`),
  ).toBe(0);
  expect(await api.status(id)).toMatchObject({
    errors: [],
    warnings: [expect.stringMatching(/no worker is connected/)],
  });
});

it('a long job shows its progress, holds its lock, and stops on cancel', async () => {
  const { api, cluster } = await stack('--lock', 1);
  const id = await api.submit({ ...SMALL, aps: 12, drops: 1e9, dropsPerJob: 1e9, kernel: 'wasm' });
  const first = await api.when(id, 'drops', ({ running }) => running.done > 0);
  const { running, progress } = await api.when(
    id,
    'three locks',
    (now) => now.running.seconds >= 3,
  );
  expect([running.jobs, progress.done]).toEqual([1, 0]);
  expect(running.done).toBeGreaterThan(first.running.done);
  const [job] = await cluster.redis.call('HKEYS', 'cellfree:v2:issued');
  expect(await cluster.redis.call('HGET', `cellfree:v2:bull:wasm-n1:${job}`, 'stc')).toBeNull();
  expect(await outputOf(cellfree(['status', id, '--server', api.url]))).toMatch(
    /running: 0% \([1-9][\d,]* of .*\n1 job running, the oldest for \d+ s/,
  );
  await api.act(id, 'cancel');
  await until('the job to stop', async () => (await busyThreads(api)) === 0);
});

it('SIGTERM lets a running job finish, and an idle worker leaves', async () => {
  const { cluster, api, server, worker } = await stack();
  const id = await api.submit({
    aps: 100,
    csi: 'perfect',
    scheme: 'equal-power',
    drops: 100,
    dropsPerJob: 100,
    kernel: 'wasm',
  });
  await api.reaches(id, 'running');
  expect((await worker.stop('SIGTERM')).status).toBe(0);
  await api.reaches(id, 'completed');

  const { status, stderr } = await (await cluster.worker('--idle-exit', 1)).finished;
  expect(status).toBe(0);
  expect(
    stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).msg),
  ).toContain('idle, so leaving');
  expect((await server.stop('SIGTERM')).status).toBe(0);
});

describe('failures', () => {
  it('a job that keeps failing shows at once, ends its sweep as failed with the rest kept, and can be retried', async () => {
    const cluster = await Cluster.start();
    const { api } = await cluster.server();
    let isBroken = true;
    const pool = {
      threads: 1,
      solve: async (task) => {
        if (isBroken && task.points[0].aps === 12) throw new Error('out of memory');
        return solveTask(task);
      },
    };
    const connection = await Connection.open(
      { redis: cluster.redis.url, prefix: 'cellfree' },
      'worker',
    );
    const options = { threads: 1, kernels: ['wasm'], lockSeconds: 10, drainSeconds: 1 };
    const app = await Test.createTestingModule({
      imports: [WorkerModule.on(connection, pool, options)],
    }).compile();
    app.useLogger(false);
    await app.init();
    const stop = new AbortController();
    const working = app.get(WorkerService).work(stop.signal);
    onCleanUp(async () => {
      stop.abort();
      await working;
      connection.close();
    });

    const id = await api.submit(SMALL);
    const { state, errors } = await api.when(id, 'an error', (status) => status.errors.length > 0);
    expect(state).toBe('running');
    expect(errors[0]).toMatchObject({
      kind: 'job',
      point: { aps: 12 },
      reason: 'out of memory',
      replay: expect.stringMatching(/^cellfree drop \d+ --set aps=12 /),
    });
    await api.reaches(id, 'failed');
    const { points } = await api.json(`/v1/sweeps/${id}/results`);
    expect(points.map(({ drops }) => drops)).toEqual(points.map(({ aps }) => (aps === 8 ? 40 : 0)));

    isBroken = false;
    await api.act(id, 'retry');
    expect(await api.finalCsv(id)).toBe((await localRun({ ...SMALL, kernel: 'wasm' }))());
    expect((await api.status(id)).errors).toEqual([]);

    const native = await api.submit({ ...SMALL, kernel: 'native' });
    expect((await api.status(native)).warnings[0]).toMatch(/no worker has the native kernel/);
  });

  it('a failed drop is in the status with a command that replays it', async () => {
    const { api } = await stack();
    // Two users in one place, on one pilot and unshadowed, have the same estimate.
    const twins = {
      aps: 6,
      userPositions: [
        [5, 5],
        [5, 5],
      ],
      pilotSymbols: 1,
      shadowingDb: 0,
      csi: 'imperfect',
      scheme: 'max-ee',
      drops: 3,
    };
    const id = await api.submit(twins);
    const { errors } = await api.reaches(id, 'completed');
    expect(errors).toMatchObject([
      {
        kind: 'drop',
        drop: 0,
        point: { aps: 6 },
        reason: expect.stringMatching(/cannot tell some users apart/),
      },
    ]);
    expect((await api.json(`/v1/sweeps/${id}/results`)).points).toMatchObject([
      { drops: 3, failed: 3, eeMbitPerJ: null, qosMet: null },
    ]);

    const replay = await new Process('sh', [
      '-c',
      errors[0].replay.replace('cellfree', '"$0"'),
      CLI,
    ]).finished;
    expect(replay).toMatchObject({ status: 1, stderr: expect.stringContaining(errors[0].reason) });
  });
});

/** Its servers and workers log in as the user that docs/cluster.md sets up. */
async function withLeastAcl({ redis }) {
  const page = readFileSync(packagePath('docs', 'cluster.md'), 'utf8');
  const rules = /^ACL SETUSER cellfree on >PASSWORD (.*)$/m.exec(page)[1].split(' ');
  expect(rules).toEqual(leastAcl('cellfree'));
  await redis.call('ACL', 'SETUSER', 'cellfree', 'on', '>secret', ...rules);
  return new Cluster(redis, redis.url.replace('//', '//cellfree:secret@'));
}

it('the commands drive a sweep from submit to delete, by id or name, under the least ACL', async () => {
  const cluster = await withLeastAcl(await Cluster.start());
  const { api, server } = await cluster.server({ token: 'a secret' });
  const env = { CELLFREE_SERVER: api.url, CELLFREE_TOKEN: 'a secret' };
  const run = (...args) => outputOf(cellfree(args, { env }));
  const submit = () => run('submit', ...sets(SMALL), '--idempotency-key', 'once');
  const id = (await submit()).trim();
  expect((await submit()).trim()).toBe(id);
  expect(await run('status', id)).toMatch(/queued: 0%.*\nno worker is connected/);
  expect(await run('pause', id.slice(0, 4))).toMatch(/paused/);
  expect(await run('resume', id)).toMatch(/queued/);
  expect(await run('cancel', id)).toMatch(/cancelled/);
  expect(await cellfree(['resume', id], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/use retry/),
  });
  expect(await run('retry', id)).toMatch(/queued/);
  expect(await run('extend', id, '--drops', 50)).toMatch(/of 800 drops/);
  await cluster.worker();
  expect(await run('watch', 'sweep')).toMatch(/completed: 100%/);
  expect(await run('workers')).toMatch(/wasm/);
  expect(await run('list')).toMatch(new RegExp(`${id} +sweep +completed`));
  expect(await run('results', id, '--format', 'csv')).toBe(
    (await localRun({ ...SMALL, drops: 50 }))(),
  );
  await api.text('/metrics');
  expect(JSON.parse(await run('delete', 'sweep', '--json'))).toEqual({ id, deleted: true });
  expect((await cellfree(['status', id], { env })).status).toBe(2);
  expect(await cluster.redis.call('KEYS', `*${id}*`)).toEqual([]);
  expect(await cluster.redis.call('ACL', 'LOG')).toEqual([]);
  expect(server.stderr).not.toMatch(/ACL/);
});

it('run --server rejoins its sweep after Ctrl-C, and its folder can be continued locally', async () => {
  const cluster = await Cluster.start();
  const { api } = await cluster.server();
  const out = join(scratchFolder(), 'out');
  const args = (drops) => ['run', ...sets({ ...SMALL, drops, keepDrops: true }), '--out', out];
  const first = startCellfree([...args(40), '--server', api.url]);
  await first.says(/no worker is connected/);
  expect((await first.stop('SIGINT')).status).toBe(130);
  await cluster.worker();
  await outputOf(cellfree([...args(40), '--server', api.url]));
  expect((await api.json('/v1/sweeps')).total).toBe(1);

  await outputOf(cellfree(args(60)));
  expect(JSON.parse(readFileSync(join(out, 'provenance.json'), 'utf8'))).toMatchObject({
    dropsFound: 640,
    dropsComputed: 320,
  });
  const fresh = await localRun({ ...SMALL, drops: 60, keepDrops: true });
  for (const file of ['results.csv', 'drops.csv'])
    expect(readFileSync(join(out, file), 'utf8')).toBe(fresh(file));

  // On its own, the server's sweep would stop at fewer drops than the folder has.
  await outputOf(cellfree([...args(100), '--set', 'precision=0.9', '--server', api.url]));
  const rows = new Set(readFileSync(join(out, 'drops.csv'), 'utf8').split('\n'));
  expect(
    fresh('drops.csv')
      .split('\n')
      .filter((row) => !rows.has(row)),
  ).toEqual([]);
});

it('up keeps its data through kill -9, is closed to other users, and lets workers join with a password', async () => {
  const data = join(scratchFolder(), 'data');
  const start = async (...args) => {
    const up = startCellfree(['up', '--port', 0, '--threads', 1, '--data', data, ...args]);
    const [, url] = await up.says(/up at (\S+),/);
    return { up, api: new Api(url) };
  };
  const first = await start();
  const id = await first.api.submit(SMALL);
  const csv = await first.api.finalCsv(id);
  expect(await cellfree(['up', '--port', 0, '--data', data])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/in use by another run/),
  });
  const { path: socket } = JSON.parse(readFileSync(join(data, 'login.json'), 'utf8'));
  for (const path of [data, socket, join(data, 'login.json'), join(data, 'redis.conf')])
    expect(statSync(path).mode & 0o077).toBe(0);
  expect(readFileSync(join(data, 'redis.conf'), 'utf8')).toMatch(/^port 0$/m);
  await first.up.stop('SIGKILL');

  const port = await freePort();
  const { up, api } = await start('--host', '127.0.0.1', '--redis-port', port);
  onCleanUp(() => up.stop());
  expect(await api.finalCsv(id)).toBe(csv);
  expect(statSync(join(data, 'redis-url')).mode & 0o077).toBe(0);
  const url = readFileSync(join(data, 'redis-url'), 'utf8').trim();
  const worker = startCellfree(['worker', '--threads', 3], { env: { REDIS_URL: url } });
  await until('the worker to join', async () =>
    (await api.workers()).some(({ threads }) => threads === 3),
  );
  const stranger = new Redis(port, '127.0.0.1', { retryStrategy: () => null }).on(
    'error',
    () => undefined,
  );
  await expect(stranger.keys('*')).rejects.toThrow();
  stranger.disconnect();

  const { status, stderr } = await up.stop('SIGINT');
  expect(status).toBe(0);
  await sleep(200);
  expect(stderr + worker.stderr).not.toContain(new URL(url).password);
});
