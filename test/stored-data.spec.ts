import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readResults } from '@libs/api';
import { packagePath } from '@libs/cellfree';
import { scratchFolder } from './support/basics.js';
import { Cluster } from './support/cluster.js';
import { cellfree, outputOf } from './support/processes.js';

const STORED = packagePath('test/fixtures/stored');

// These were written by releases. Never change or remove one: change the product until it opens.
describe.each(readdirSync(STORED))('what release %s stored', (release) => {
  const bytesOf = (file, path = join(STORED, release, file)) =>
    existsSync(path) ? readFileSync(path) : gunzipSync(readFileSync(`${path}.gz`));
  const fixture = (file) => bytesOf(file).toString();

  function folder(edit = (journal) => journal) {
    const out = join(scratchFolder(), 'out');
    mkdirSync(out);
    for (const stored of readdirSync(join(STORED, release, 'folder'))) {
      const name = stored.replace(/\.gz$/, '');
      writeFileSync(join(out, name), bytesOf(`folder/${name}`));
    }
    writeFileSync(join(out, 'progress.jsonl'), edit(fixture('folder/progress.jsonl')));
    const read = (file) => readFileSync(join(out, file), 'utf8');
    return { out, read, finish: () => cellfree(['run', join(out, 'spec.yaml'), '--out', out]) };
  }

  async function redis() {
    const cluster = await Cluster.start();
    for (const line of fixture('redis.jsonl').trim().split('\n'))
      await cluster.redis.call(...JSON.parse(line));
    const { api } = await cluster.server();
    const [running, completed] = (await api.json('/v1/sweeps')).items;
    expect([running.state, completed.state]).toEqual(['running', 'completed']);
    return { cluster, api, running, completed };
  }

  it('in a result folder opens, and is finished from where it stopped', async () => {
    const { out, read, finish } = folder();
    expect(readResults(out)).toEqual({
      ...JSON.parse(fixture('folder/results.json')),
      state: 'partial',
    });
    await outputOf(cellfree(['plot', out, '--y', 'rateCdf']));
    await outputOf(finish());
    expect(JSON.parse(read('provenance.json')).dropsFound).toBe(
      JSON.parse(fixture('folder/provenance.json')).dropsComputed,
    );
    for (const file of ['results.csv', 'drops.csv'])
      expect(read(file)).toBe(fixture(`final-${file}`));
  });

  it('in Redis opens, and is finished with its queued jobs and unmerged results', async () => {
    const { cluster, api, running, completed } = await redis();
    expect(await api.finalCsv(completed.id)).toBe(fixture('final-results.csv'));
    await cluster.worker();
    expect(await api.finalCsv(running.id)).toBe(fixture('final-results.csv'));
    expect(await api.text(`/v1/sweeps/${running.id}/drops`)).toBe(fixture('final-drops.csv'));
  });

  it('with other numerics is computed anew, with a message, and the old results are kept', async () => {
    const { read, finish } = folder((journal) => journal.replace(/"numerics":\d+/, '"numerics":0'));
    expect(await finish()).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/computed anew; the old results are kept in/),
    });
    expect(read('numerics-0/results.csv')).toBe(fixture('folder/results.csv'));
    expect(JSON.parse(read('provenance.json')).dropsFound).toBe(0);

    const { cluster, api, running } = await redis();
    await cluster.redis.call('HSET', `cellfree:v1:sweep:${running.id}`, 'numerics', 0);
    expect((await api.status(running.id)).warnings[0]).toMatch(/resume it to compute it anew/);
    const anew = await api.act(running.id, 'resume');
    expect(anew).toMatchObject({
      progress: { done: 0 },
      warnings: expect.arrayContaining([expect.stringContaining(running.id)]),
    });
    expect((await api.status(running.id)).progress.done).toBeGreaterThanOrEqual(
      running.progress.done,
    );
  });

  it('is left alone if its format is of a later release', async () => {
    const later = (journal) => journal.replace(/"formatVersion":\d+/, '"formatVersion":999');
    const { read, finish } = folder(later);
    expect(await finish()).toMatchObject({ status: 2, stderr: expect.stringMatching(/999/) });
    expect(read('progress.jsonl')).toBe(later(fixture('folder/progress.jsonl')));
  });
});
