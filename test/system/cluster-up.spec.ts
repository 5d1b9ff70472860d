import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { expect, it } from 'vitest';
import { freePort, onCleanUp, scratchFolder, until } from '../support/basics.js';
import { Api } from '../support/cluster.js';
import { cellfree, startCellfree } from '../support/processes.js';
import { SMALL } from '../support/stack.js';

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
