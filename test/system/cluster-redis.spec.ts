import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { freePort, scratchFolder, until } from '../support/basics.js';
import { Cluster, localRun } from '../support/cluster.js';
import { cellfree, outputOf } from '../support/processes.js';
import { TestRedis } from '../support/redis.js';
import { Relay } from '../support/relay.js';

const SMALL = { aps: [8, 12], users: 4, realizations: 50, dropsPerJob: 5, kernel: 'wasm' };
const DROPS = 60;
const ENDLESS = { aps: 1000, users: 100, realizations: 10_000_000, csi: 'perfect', drops: 1 };

let undisturbed;
async function expectUndisturbedBytes(api, id) {
  await api.act(id, 'extend', { drops: DROPS });
  const csv = await api.finalCsv(id);
  undisturbed ??= localRun({ ...SMALL, drops: DROPS }, 1).then((read) => read());
  expect(csv).toBe(await undisturbed);
  expect((await api.status(id)).errors).toEqual([]);
}

/** A cluster that has finished the first drops of a sweep. */
async function started(cluster, ...workerArgs) {
  const { api, server } = await cluster.server();
  const id = await api.submit({ ...SMALL, drops: 10 });
  // One with --idle-exit could leave before a slow server is up.
  const worker = await cluster.worker(...workerArgs);
  await api.reaches(id, 'completed');
  return { api, server, worker, id };
}

/** Gives the sweep more work, which meets the fault whatever the speed of the machine. */
async function withWorkAhead({ api, worker, id }, fault) {
  worker.signal('SIGSTOP');
  const { drops } = await api.status(id);
  await api.act(id, 'extend', { drops: drops + 10 });
  await until('jobs', async () => (await api.json('/v1/queue')).length > 1);
  await fault();
  worker.signal('SIGCONT');
}

describe.concurrent('a sweep goes on by itself', () => {
  it('after Redis has refused its work, which /health, the status and the log explain', async () => {
    const cluster = await Cluster.start();
    const { redis } = cluster;
    const run = await started(cluster);
    const { api, server, worker, id } = run;
    const spare = await api.submit({ ...SMALL, name: 'spare', drops: 10 });
    const set = (name, value) => ['CONFIG', 'SET', name, value];
    const acl = (rule) => ['ACL', 'SETUSER', 'default', rule];
    const nobody = ['REPLICAOF', '127.0.0.1', await freePort()];
    // A failed snapshot stops the writes only once Redis is told to keep snapshots.
    mkdirSync(join(redis.data, 'dump.rdb'));
    await redis.call('BGSAVE');
    for (const [fault, cause, mend, words] of [
      ['disk', set('save', '3600 1'), set('save', ''), /cannot save to its disk/],
      ['full', set('maxmemory', 1), set('maxmemory', 0), /is full; raise its maxmemory/],
      ['read-only', nobody, ['REPLICAOF', 'NO', 'ONE'], /read-only replica/],
      ['acl', acl('-bzpopmin'), acl('+bzpopmin'), /by its ACL \(bzpopmin\)/],
      [
        'replicas',
        set('min-replicas-to-write', 1),
        set('min-replicas-to-write', 0),
        /min-replicas/,
      ],
    ]) {
      // The status is read before the worker goes on: without bzpopmin, it may still finish.
      await withWorkAhead(run, async () => {
        await redis.call(...cause);
        await api.when(id, `the status to say ${fault}`, ({ warnings }) => words.test(warnings[0]));
      });
      const response = await until(`/health to say ${fault}`, async () => {
        const answer = await api.send('/health');
        return answer.status === 503 && answer;
      });
      expect(await response.json()).toMatchObject({ fault, detail: expect.stringMatching(words) });
      expect((await api.send('/live')).status).toBe(200);
      await Promise.all([server.says(words), worker.says(words)]);
      if (fault === 'full') {
        expect((await api.send('/v1/sweeps', SMALL)).status).toBe(503);
        await outputOf(cellfree(['results', id, '--out', scratchFolder(), '--server', api.url]));
        expect((await api.send('/v1/sweeps/spare', '', 'DELETE')).status).toBe(204);
        expect(await redis.call('KEYS', `*${spare}*`)).toEqual([]);
      }
      await redis.call(...mend);
      await api.reaches(id, 'completed');
      await until('health', () => api.json('/health'));
    }
    await expectUndisturbedBytes(api, id);
    for (const { stderr } of [server, worker]) expect(stderr).toMatch(/^({.*}\n)+$/);
  });

  it('with all its kept drops, after an ACL forbade what stores them', async () => {
    const cluster = await Cluster.start();
    const { redis } = cluster;
    const [{ api }] = await Promise.all([
      cluster.server({ role: 'coordinator' }),
      cluster.worker(),
    ]);
    const id = await api.submit({ ...SMALL, drops: 5, keepDrops: true });
    await until('results', async () => (await redis.call('HLEN', 'cellfree:v2:inbox')) >= 2);
    await redis.call('ACL', 'SETUSER', 'default', '-zadd');
    const aggregator = await cluster.server({ role: 'aggregator' });
    await aggregator.server.says(/by its ACL/);
    await redis.call('ACL', 'SETUSER', 'default', '+zadd');
    await api.reaches(id, 'completed');
    const rows = (await aggregator.api.text(`/v1/sweeps/${id}/drops`)).trim().split('\n');
    expect(rows).toHaveLength(1 + 8 * 5);
  });

  it('after an ACL stopped BullMQ half-way through adding a job', async () => {
    const cluster = await Cluster.start();
    const { redis } = cluster;
    const { api, id } = await started(cluster);
    await redis.call('ACL', 'SETUSER', 'default', '-xadd');
    await api.act(id, 'extend', { drops: 20 });
    await until('a job', async () => (await redis.call('KEYS', '*:bull:*:job-*')).length > 0);
    await redis.call('ACL', 'SETUSER', 'default', '+xadd');
    await expectUndisturbedBytes(api, id);
    await until('no job', async () => (await redis.call('KEYS', '*:bull:*:job-*')).length === 0);
  });

  it('when its results take longer to read than a command may', async () => {
    const cluster = await Cluster.start();
    const { redis } = cluster;
    const [{ api }] = await Promise.all([
      cluster.server({ role: 'coordinator' }),
      cluster.worker(),
    ]);
    // Twenty results of 400 kB, all of one point, over a link of 2 MB a second.
    const point = {
      aps: 1,
      users: 100,
      precoder: 'conjugate',
      csi: 'imperfect',
      scheme: 'equal-power',
    };
    const id = await api.submit({
      ...point,
      qos: 0,
      drops: 4000,
      dropsPerJob: 200,
      keepDrops: true,
    });
    // With more threads on the list, the backlog has room for all of them.
    const [worker] = await api.workers();
    await redis.call('SET', 'cellfree:v2:worker:many', JSON.stringify({ ...worker, threads: 10 }));
    await redis.call('SADD', 'cellfree:v2:workers', 'many');
    await until('results', async () => (await redis.call('HLEN', 'cellfree:v2:inbox')) === 20);
    const relay = await Relay.to(redis.port);
    relay.bytesPerSecond = 2e6;
    const aggregator = await new Cluster(redis, relay.url).server({ role: 'aggregator' });
    await api.reaches(id, 'completed');
    const kept = await aggregator.api.text(`/v1/sweeps/${id}/drops`);
    expect(kept.length).toBeGreaterThan(3 * relay.bytesPerSecond);
    expect(kept.trim().split('\n')).toHaveLength(1 + 4000);
  });

  it("after someone's script held Redis up", async () => {
    const cluster = await Cluster.start();
    const run = await started(cluster);
    const [admin, culprit] = [cluster.redis.connect(), cluster.redis.connect()];
    await admin.config('SET', 'lua-time-limit', 100);
    await withWorkAhead(run, () => void culprit.eval('while true do end', 0).catch(() => {}));
    await until('/health to say busy', async () => {
      const { fault } = await (await run.api.send('/health')).json();
      return fault === 'busy';
    });
    await admin.script('KILL');
    await until('health', () => run.api.json('/health'));
    await expectUndisturbedBytes(run.api, run.id);
  });

  it('after Redis was out of clients', async () => {
    const cluster = await Cluster.start();
    const { api } = await cluster.server();
    const id = await api.submit({ ...SMALL, drops: DROPS });
    const admin = cluster.redis.connect();
    await admin.config('SET', 'maxclients', 2);
    const worker = await cluster.worker();
    await worker.says(/raise its maxclients/);
    const response = await api.send('/health');
    expect([response.status, (await response.json()).fault]).toEqual([503, 'clients']);
    await admin.config('SET', 'maxclients', 100);
    await expectUndisturbedBytes(api, id);
  });

  it('after a failover behind one address', async () => {
    const [first, second] = await Promise.all([TestRedis.start(), TestRedis.start()]);
    await second.follow(first);
    const relay = await Relay.to(first.port);
    const run = await started(new Cluster(first, relay.url));
    await withWorkAhead(run, async () => {
      await first.call('WAIT', 1, 5000);
      await second.call('REPLICAOF', 'NO', 'ONE');
      relay.target = second.port;
      await first.follow(second);
    });
    await run.api.reaches(run.id, 'completed', 30_000);
    await expectUndisturbedBytes(run.api, run.id);
  });

  it('after its connections fall silent, and the outage is not taken for idleness', async () => {
    const redis = await TestRedis.start();
    const relay = await Relay.to(redis.port);
    const run = await started(new Cluster(redis, relay.url), '--idle-exit', 10);
    await withWorkAhead(run, () => relay.silence());
    await run.api.reaches(run.id, 'completed', 30_000);
    await expectUndisturbedBytes(run.api, run.id);
    expect((await run.worker.finished).status).toBe(0);
  });

  it("after a worker is killed, however long another's --lock is", async () => {
    const cluster = await Cluster.start();
    const { api } = await cluster.server();
    // It is the first to look for stalled jobs.
    const patient = await cluster.worker('--lock', 3600);
    await sleep(500);
    patient.signal('SIGSTOP');
    const doomed = await cluster.worker();
    const busy = async ({ pid }) =>
      (await api.workers()).some(({ id, busy }) => id.includes(`-${pid}-`) && busy === 1);
    const id = await api.submit({ ...ENDLESS, kernel: 'wasm' });
    await until('the job to start', () => busy(doomed));
    await doomed.stop('SIGKILL');
    patient.signal('SIGCONT');
    await until('the job to be handed on', () => busy(patient));
    await api.act(id, 'cancel');
  });
});

it.concurrent(
  'a worker that never reaches Redis fails after --idle-exit, with the cause',
  async () => {
    const address = `127.0.0.1:${await freePort()}`;
    const args = ['--redis', `redis://${address}`, '--threads', 1, '--idle-exit', 1];
    const { status, stderr } = await cellfree(['worker', ...args]);
    expect(status).toBe(1);
    expect(stderr).toMatch(
      new RegExp(`^({.*}\\n)+error: .*Redis at ${address} is not available \\(ECONNREFUSED`),
    );
  },
);
