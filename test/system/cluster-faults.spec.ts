import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { until } from '../support/basics.js';
import { Cluster, localRun } from '../support/cluster.js';
import { SHORT_TIMEOUTS } from '../support/processes.js';

// About a second of one core on wasm, which every machine has.
const SWEEP = {
  name: 'faults',
  aps: [20, 40],
  drops: 120,
  realizations: 200,
  dropsPerJob: 40,
  kernel: 'wasm',
  keepDrops: true,
};

let undisturbed;
async function expectUndisturbedBytes(api, id) {
  const csv = await api.finalCsv(id);
  undisturbed ??= await localRun(SWEEP).then((read) => ({ csv: read(), drops: read('drops.csv') }));
  expect(csv).toBe(undisturbed.csv);
  expect(await api.text(`/v1/sweeps/${id}/drops`)).toBe(undisturbed.drops);
  expect(await api.status(id)).toMatchObject({ progress: { done: 960, total: 960 }, errors: [] });
}

const doneOf = async (api, id) => (await api.status(id)).progress.done;

/** A sweep that is partly done. */
async function underWay(setting) {
  const cluster = await Cluster.start();
  const [{ api, server }, worker] = await Promise.all([cluster.server(setting), cluster.worker()]);
  const id = await api.submit(SWEEP);
  await worker.stepUntil('some progress', () => doneOf(api, id));
  expect(await doneOf(api, id)).toBeLessThanOrEqual(960 / 2);
  return { cluster, redis: cluster.redis, api, server, worker, id };
}

/** Leaves the worker stopped while it holds a job that it has not delivered. */
async function freezeInMidJob({ redis, worker }) {
  await until('a job in hand', async () => {
    worker.signal('SIGSTOP');
    await sleep(30);
    const [job] = await redis.call('LRANGE', 'cellfree:v2:bull:wasm-n1:active', 0, -1);
    const has = (key) => redis.call('HEXISTS', `cellfree:v2:${key}`, job);
    if (job && !(await has('inbox')) && (await has('issued'))) return true;
    worker.signal('SIGCONT');
    return false;
  });
}

describe('a sweep ends with the bytes of an undisturbed run after', () => {
  it('kill -9 of a worker in mid-job', async () => {
    const run = await underWay();
    await freezeInMidJob(run);
    await run.worker.stop('SIGKILL');
    await run.cluster.worker();
    await expectUndisturbedBytes(run.api, run.id);
  });

  it('a worker is frozen past its lock, then thawed', async () => {
    const run = await underWay();
    await freezeInMidJob(run);
    await run.cluster.worker();
    await run.api.reaches(run.id, 'completed');
    run.worker.signal('SIGCONT');
    await until('the late result', async () =>
      /outcome="discarded"} [1-9]/.test(await run.api.text('/metrics')),
    );
    await expectUndisturbedBytes(run.api, run.id);
  });

  it('kill -9 of the server', async () => {
    const { cluster, server, id } = await underWay({ env: SHORT_TIMEOUTS });
    await server.stop('SIGKILL');
    await expectUndisturbedBytes((await cluster.server()).api, id);
  });

  it('kill -9 of Redis, down for over 10 s', async () => {
    const { redis, api, server, worker, id } = await underWay();
    await redis.kill();
    for (const path of ['/health', `/v1/sweeps/${id}`, '/v1/sweeps']) {
      const response = await api.send(path);
      expect(response.status).toBe(503);
      expect((await response.json()).detail).toMatch(/Redis is not available/);
    }
    expect((await api.send('/v1/sweeps', SWEEP)).status).toBe(503);
    await sleep(11_000);
    await redis.restart();
    await expectUndisturbedBytes(api, id);
    expect(worker.isRunning).toBe(true);
    for (const { stderr } of [worker, server]) expect(stderr).toMatch(/^({.*}\n)+$/);
    expect((await api.json('/v1/sweeps')).total).toBe(1);
  });

  it('Redis comes back from an older snapshot', async () => {
    const { redis, api, id } = await underWay();
    const snapshot = redis.snapshot();
    const { done } = (await api.status(id)).progress;
    await api.when(
      id,
      'progress beyond the snapshot',
      ({ progress }) => progress.done >= done + 160,
    );
    await redis.restore(snapshot);
    await expectUndisturbedBytes(api, id);
  });

  it('two servers run at once, and each is frozen in turn', async () => {
    const cluster = await Cluster.start();
    const [first, second, worker] = await Promise.all([
      cluster.server({ env: SHORT_TIMEOUTS }),
      cluster.server({ env: SHORT_TIMEOUTS }),
      cluster.worker(),
    ]);
    const id = await first.api.submit({ ...SWEEP, dropsPerJob: 4 });
    for (const [frozen, other] of [
      [first, second],
      [second, first],
    ]) {
      frozen.server.signal('SIGSTOP');
      // One that was just thawed may have to connect to Redis again.
      const { done } = (await other.api.when(id, 'an answer', () => true)).progress;
      await worker.stepUntil(
        'progress with one server',
        async () => (await doneOf(other.api, id)) >= done + 100,
      );
      frozen.server.signal('SIGCONT');
    }
    await expectUndisturbedBytes(second.api, id);
  });

  it('pause and resume', async () => {
    const { redis, api, id } = await underWay();
    expect((await api.act(id, 'pause')).state).toBe('paused');
    await until(
      'the queue to empty',
      async () => (await redis.call('HLEN', 'cellfree:v2:issued')) === 0,
    );
    const { progress } = await api.status(id);
    await sleep(1000);
    expect((await api.status(id)).progress).toEqual(progress);
    expect(progress.done).toBeLessThan(progress.total);
    await api.act(id, 'resume');
    await expectUndisturbedBytes(api, id);
  });

  it('the queue loses its jobs', async () => {
    const run = await underWay();
    await freezeInMidJob(run);
    await run.worker.stop('SIGKILL');
    await run.redis.call('DEL', ...(await run.redis.call('KEYS', 'cellfree:v2:bull:*')));
    await run.cluster.worker();
    await expectUndisturbedBytes(run.api, run.id);
  });
});

describe('an extension has the bytes of a fresh sweep', () => {
  const small = { aps: [12, 20], users: 4, realizations: 50 };

  it('from 100 to 300 drops, and to a finer precision', async () => {
    const cluster = await Cluster.start();
    const [{ api }] = await Promise.all([cluster.server(), cluster.worker()]);
    for (const [before, change] of [
      [{ drops: 100 }, { drops: 300 }],
      [{ precision: 0.05 }, { precision: 0.012 }],
      [{ precision: 0.012, drops: 100 }, { drops: 300 }],
    ]) {
      const id = await api.submit({ ...small, ...before });
      const first = await api.finalCsv(id);
      await api.act(id, 'extend', change);
      const extended = await api.finalCsv(id);
      expect(extended).not.toBe(first);
      expect(extended).toBe((await localRun({ ...small, ...before, ...change }))());
      const { progress } = await api.status(id);
      expect(progress.done).toBe(progress.total);
    }
  });
});
