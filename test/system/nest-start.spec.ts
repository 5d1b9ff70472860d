import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { Api } from '../support/cluster.js';
import { Process } from '../support/processes.js';
import { TestRedis } from '../support/redis.js';

const { projects } = JSON.parse(readFileSync(packagePath('nest-cli.json'), 'utf8'));

/** What `nest start` runs after its build, which would rewrite dist under the other tests. */
function start(app, args, env) {
  const { sourceRoot, entryFile } = projects[app];
  return new Process(process.execPath, [packagePath('dist', sourceRoot, entryFile), ...args], {
    env,
  });
}

it('the three apps of nest-cli.json finish a sweep together, and stop on SIGTERM', async () => {
  const env = { REDIS_URL: (await TestRedis.start()).url };
  const servers = ['coordinator', 'aggregator'].map((app) => start(app, ['--port', 0], env));
  const worker = start('worker', ['--threads', 1], env);
  const [coordinator, aggregator] = await Promise.all(
    servers.map(async (server) => new Api((await server.says(/"url":"(.*?)"/))[1])),
  );
  const id = await coordinator.submit({ aps: 8, users: 4, drops: 2, realizations: 20 });
  await coordinator.reaches(id, 'completed');
  expect(await aggregator.text(`/v1/sweeps/${id}/results?format=csv`)).toContain('eeMbitPerJ');
  expect(await coordinator.workers()).toMatchObject([{ threads: 1 }]);
  for (const app of [worker, ...servers]) expect((await app.stop()).status).toBe(0);
});

it('an app that has no Redis names the flag', async () => {
  const { status, stderr } = await start('worker', []).finished;
  expect(status).toBe(2);
  expect(stderr).toContain('--redis');
});
