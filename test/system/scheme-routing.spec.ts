import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { resultsCsv, runSweep } from '@libs/sdk';
import { scratchFolder, until } from '../support/basics.js';
import { Cluster } from '../support/cluster.js';
import { cellfree, outputOf, sets } from '../support/processes.js';

const SOURCE = readFileSync(packagePath('test/fixtures/schemes/equal.mjs'), 'utf8');

function version(text) {
  const path = join(scratchFolder(), 'mine.mjs');
  writeFileSync(path, text);
  return path;
}

it('jobs of a scheme go only to workers that were given that version, and baselines do not wait', async () => {
  const [wanted, other] = [version(SOURCE), version(`${SOURCE}// edited\n`)];
  // More groups than the feeder looks at in one round.
  const sweep = {
    aps: { from: 3, to: 50 },
    users: 2,
    precoder: 'conjugate',
    csi: 'perfect',
    drops: 10,
    kernel: 'wasm',
    scheme: ['max-min', wanted],
  };
  const cluster = await Cluster.start();
  const [{ api }] = await Promise.all([cluster.server(), cluster.worker('--scheme', other)]);
  const submitted = cellfree(['submit', ...sets({ ...sweep, aps: '3:50' }), '--server', api.url]);
  const id = (await outputOf(submitted)).trim();
  const waiting = await api.when(id, 'the baselines', ({ progress }) => progress.done >= 480);
  expect(waiting).toMatchObject({
    progress: { done: 480, total: 960 },
    warnings: [
      expect.stringMatching(/^no worker has mine.mjs in the version [0-9a-f]{12}.*--allow/),
      expect.stringMatching(/^mine.mjs has another version on 1 worker/),
    ],
  });

  // Without a digest, a name means the one version that the workers have.
  const small = { ...sweep, aps: 4, scheme: ['mine.mjs'] };
  await api.reaches(await api.submit(small), 'completed');
  await cluster.worker('--scheme', wanted);
  expect(await api.finalCsv(id)).toBe(resultsCsv(await runSweep(sweep, { threads: 1 })));
  await until('both workers', async () => (await api.workers()).length === 2);
  expect((await api.send('/v1/sweeps', small)).status).toBe(400);

  const trace = join(scratchFolder(), 'ran');
  const tempting = version(
    `import fs from 'node:fs'; fs.writeFileSync(${JSON.stringify(trace)}, '');`,
  );
  const digests = { 'mine.mjs': '0'.repeat(64) };
  expect((await api.send('/v1/plans', { ...small, scheme: [tempting] })).status).toBe(400);
  const named = await api.json('/v1/sweeps', {
    ...small,
    scheme: [tempting],
    schemeDigests: digests,
  });
  expect(named.warnings[0]).toMatch(/^no worker has mine.mjs in the version 0{12}/);
  expect((await api.json(`/v1/sweeps/${named.id}/results`)).spec.scheme).toEqual(['mine.mjs']);
  expect(existsSync(trace)).toBe(false);
});
