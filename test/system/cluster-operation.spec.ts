import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder, until } from '../support/basics.js';
import { Cluster, localRun } from '../support/cluster.js';
import { cellfree, outputOf, sets } from '../support/processes.js';
import { busyThreads, ENDLESS, SMALL, stack } from '../support/stack.js';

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
  const { cluster, api, server, worker } = await stack('--drain', 200);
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
