import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { Test } from '@nestjs/testing';
import { expect, it } from 'vitest';
import { WorkerModule, WorkerService } from '@apps/worker';
import { packagePath } from '@libs/cellfree';
import { Connection } from '@libs/cluster';
import { solveTask } from '@libs/sweep';
import { onCleanUp, until } from '../support/basics.js';
import { Cluster, localRun } from '../support/cluster.js';
import { busyThreads, ENDLESS } from '../support/stack.js';

const TINY = { aps: [4, 6], users: 2, csi: 'perfect', realizations: 16, drops: 4, keepDrops: true };

it('/journal takes and gives lines with checksums or without, and refuses bad ones', async () => {
  const { api } = await (await Cluster.start()).server();
  const read = await localRun({ ...TINY, kernel: 'wasm' }, 1);
  const lines = read('progress.jsonl').trim().split('\n').slice(1).map(JSON.parse);
  const submit = async () =>
    (await api.json('/v1/sweeps?paused=true&fresh=true', { ...TINY, kernel: 'auto' })).id;
  const id = await submit();
  const path = `/v1/sweeps/${id}/journal`;

  const ledger = lines.find((line) => line.ledger);
  const many = (item) => Array(100_000).fill(item).join();
  for (const [body, detail] of [
    [`[${many('{}')}]`, /at "0": a line has a ledger or kept drops/],
    [`[{"kept":{"key":"","from":0,"drops":[${many('0')}]}}]`, /at "0.kept.drops.0"/],
    [`[{"ledger":{"key":"","done":[${many('{}')}]}}]`, /at "0.ledger.done.0.from"/],
    [JSON.stringify([ledger]).replace(/"secondsPerDrop":/, '$&1'), /item 1 .* its checksum/],
    [[{ ledger: { ...ledger.ledger, key: 'x-reference-1' } }], /no point with the key/],
  ]) {
    const response = await api.send(path, body);
    expect(await response.json()).toMatchObject({
      status: 400,
      detail: expect.stringMatching(detail),
    });
  }
  expect((await api.status(id)).kernel).toBe('auto');

  const withoutChecksums = lines.map((line) => ({ ...line, check: undefined }));
  for (const [each, body] of [
    [id, lines],
    [await submit(), withoutChecksums],
  ]) {
    await api.text(`/v1/sweeps/${each}/journal`, body);
    expect(await api.text(`/v1/sweeps/${each}/results?format=csv`)).toBe(read());
    expect(await api.text(`/v1/sweeps/${each}/drops`)).toBe(read('drops.csv'));
  }

  for (const format of [1, 2, 3]) {
    const given = (await api.text(`${path}?format=${format}`)).trim().split('\n');
    expect(JSON.parse(given[0]).formatVersion).toBe(format);
    for (const line of given) {
      const sum = crc32(line.slice(0, line.lastIndexOf(',"check"')));
      const check = format === 3 ? sum.toString(16).padStart(8, '0') : undefined;
      expect(JSON.parse(line).check).toBe(check);
    }
  }
});

it('under the least ACL, jobs fail, are tried again, and stall', async () => {
  const { redis } = await Cluster.start();
  const page = readFileSync(packagePath('docs', 'cluster.md'), 'utf8');
  const rules = /^ACL SETUSER cellfree on >PASSWORD (.*)$/m.exec(page)[1].split(' ');
  await redis.call('ACL', 'SETUSER', 'cellfree', 'on', '>secret', ...rules);
  const cluster = new Cluster(redis, redis.url.replace('//', '//cellfree:secret@'));
  const [{ api }, doomed] = await Promise.all([cluster.server(), cluster.worker()]);
  const expectNoRefusal = async () => expect(await redis.call('ACL', 'LOG')).toEqual([]);

  const stalled = await api.submit({ ...ENDLESS, kernel: 'wasm', drops: 1 });
  await until('a running job', () => busyThreads(api));
  await doomed.stop('SIGKILL');

  let [isBroken, tries] = [true, 0];
  const solve = async (task) => {
    tries++;
    if (isBroken) throw new Error('out of memory');
    return solveTask(task);
  };
  const connection = await Connection.open({ redis: cluster.url, prefix: 'cellfree' }, 'worker');
  const options = { threads: 1, kernels: ['wasm'], lockSeconds: 2, drainSeconds: 1 };
  const app = await Test.createTestingModule({
    imports: [WorkerModule.on(connection, { threads: 1, solve }, options)],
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

  await until('a second try', () => tries > 1);
  await expectNoRefusal();
  await api.reaches(stalled, 'failed');
  expect(tries).toBe(3);

  const failing = await api.submit({ ...TINY, kernel: 'wasm' });
  await api.reaches(failing, 'failed');
  isBroken = false;
  await api.act(failing, 'retry');
  await api.reaches(failing, 'completed');
  await expectNoRefusal();
});
