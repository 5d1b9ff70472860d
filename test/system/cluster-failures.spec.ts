import { Test } from '@nestjs/testing';
import { expect, it } from 'vitest';
import { WorkerModule, WorkerService } from '@apps/worker';
import { Connection } from '@libs/cluster';
import { solveTask } from '@libs/sweep';
import { onCleanUp } from '../support/basics.js';
import { Cluster, localRun } from '../support/cluster.js';
import { CLI, Process } from '../support/processes.js';
import { SMALL, stack } from '../support/stack.js';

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
  const duplicates = {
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
  const id = await api.submit(duplicates);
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

  const replay = await new Process('sh', ['-c', errors[0].replay.replace('cellfree', '"$0"'), CLI])
    .finished;
  expect(replay).toMatchObject({ status: 1, stderr: expect.stringContaining(errors[0].reason) });
});
