import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { leastAcl } from '@libs/cluster';
import { scratchFolder } from '../support/basics.js';
import { Cluster, localRun } from '../support/cluster.js';
import { cellfree, outputOf, sets, startCellfree } from '../support/processes.js';
import { SMALL } from '../support/stack.js';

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
