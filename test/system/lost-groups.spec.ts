import { describe, expect, it } from 'vitest';
import { until } from '../support/basics.js';
import { Cluster, localRun } from '../support/cluster.js';
import { SMALL } from '../support/stack.js';

const SWEEP = { ...SMALL, dropsPerJob: 5, kernel: 'wasm' };

let undisturbed;
async function expectUndisturbedBytes(api, id) {
  undisturbed ??= localRun(SWEEP, 1).then((read) => read());
  expect(await api.finalCsv(id)).toBe(await undisturbed);
}

const loseOpenGroups = async ({ redis }, id) =>
  expect(await redis.call('DEL', `cellfree:v2:sweep:${id}:open`)).toBe(1);

describe('a sweep that has lost its set of open groups gets all its drops', () => {
  it('whether it was queued, paused or cancelled', async () => {
    const cluster = await Cluster.start();
    const { api } = await cluster.server();
    const ids = [];
    for (const actions of [[], ['pause', 'resume'], ['cancel', 'retry']]) {
      const { id } = await api.json('/v1/sweeps?fresh=true', SWEEP);
      if (actions[0]) await api.act(id, actions[0]);
      await loseOpenGroups(cluster, id);
      if (actions[1]) expect((await api.act(id, actions[1])).state).toBe('queued');
      ids.push(id);
    }
    await cluster.worker();
    for (const id of ids) await expectUndisturbedBytes(api, id);
  });

  it('but for those of a failed job, which wait for a retry', async () => {
    const cluster = await Cluster.start();
    const [{ api }] = await Promise.all([cluster.server(), cluster.worker()]);
    const { id } = await api.json('/v1/sweeps?paused=true', SWEEP);
    await cluster.redis.call('SADD', `cellfree:v2:sweep:${id}:blocked`, 0);
    await loseOpenGroups(cluster, id);
    await api.act(id, 'resume');
    const { progress } = await api.reaches(id, 'failed');
    expect(progress.done).toBeGreaterThan(0);
    expect(progress.done).toBeLessThan(progress.total);
    await api.act(id, 'retry');
    await expectUndisturbedBytes(api, id);
  });

  it('and is not taken for completed when its next result is merged', async () => {
    const cluster = await Cluster.start();
    const { redis } = cluster;
    const [{ api, server }, worker] = await Promise.all([
      cluster.server({ role: 'coordinator' }),
      cluster.worker(),
    ]);
    const id = await api.submit(SWEEP);
    await until('results', async () => (await redis.call('HLEN', 'cellfree:v2:inbox')) > 1);
    // The feeder must not be the first to notice, and the results must not finish the sweep.
    await Promise.all([server.stop(), worker.stop()]);
    const [, ...others] = await redis.call('HKEYS', 'cellfree:v2:inbox');
    for (const key of ['inbox', 'issued'])
      await redis.call('HDEL', `cellfree:v2:${key}`, ...others);
    await loseOpenGroups(cluster, id);
    await cluster.server({ role: 'aggregator' });
    const field = (name) => redis.call('HGET', `cellfree:v2:sweep:${id}`, name);
    await until('a merge', async () => (await field('done')) !== '0');
    expect(await field('state')).toBe('running');
    const [again] = await Promise.all([cluster.server(), cluster.worker()]);
    await expectUndisturbedBytes(again.api, id);
  });
});
