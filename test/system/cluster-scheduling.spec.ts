import { expect, it } from 'vitest';
import { until } from '../support/basics.js';
import { busyThreads, ENDLESS, stack } from '../support/stack.js';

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
