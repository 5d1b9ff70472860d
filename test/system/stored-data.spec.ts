import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Redis } from 'ioredis';
import { describe, expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { readResults } from '@libs/sdk';
import { scratchFolder, until } from '../support/basics.js';
import { Cluster, localRun } from '../support/cluster.js';
import {
  cellfree,
  CLI,
  outputOf,
  Process,
  SHORT_TIMEOUTS,
  startCellfree,
} from '../support/processes.js';

const STORED = packagePath('test/fixtures/stored');

/** The columns that a release had, of a table that may have more after them. */
function inColumnsOf(released, table) {
  const size = released.slice(0, released.indexOf('\n')).split(',').length;
  return table.replace(/^.+$/gm, (row) => row.split(',').slice(0, size).join());
}

// These were written by releases. Never change or remove one: change the product until it opens.
describe.each(readdirSync(STORED))('what release %s stored', (release) => {
  const bytesOf = (file, path = join(STORED, release, file)) =>
    existsSync(path) ? readFileSync(path) : gunzipSync(readFileSync(`${path}.gz`));
  const fixture = (file) => bytesOf(file).toString();

  const onlyFor = (name) => (name === release ? it : () => undefined);
  const expectFinal = (file, table) =>
    expect(inColumnsOf(fixture(`final-${file}`), table)).toBe(fixture(`final-${file}`));
  const layout = /cellfree:(v\d+):/.exec(fixture('redis.jsonl'))[1];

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

  async function loadedCluster(edit = (commands) => commands) {
    const cluster = await Cluster.start();
    const commands = fixture('redis.jsonl').trim().split('\n').map(JSON.parse);
    const redis = cluster.redis.connect();
    await Promise.all(edit(commands).map((command) => redis.call(...command)));
    return cluster;
  }

  async function serve(cluster) {
    const { api } = await cluster.server();
    const [running, completed] = await until('both sweeps', async () => {
      const { items } = await api.json('/v1/sweeps');
      return items.map(({ state }) => state).join() === 'running,completed' && items;
    });
    return { api, running, completed };
  }

  async function expectToFinish(cluster) {
    const { api, running, completed } = await serve(cluster);
    expectFinal('results.csv', await api.finalCsv(completed.id));
    await cluster.worker();
    expectFinal('results.csv', await api.finalCsv(running.id));
    for (const { id } of [running, completed])
      expectFinal('drops.csv', await api.text(`/v1/sweeps/${id}/drops`));
    return { api, running };
  }

  it('in a result folder opens, and is finished from where it stopped', async () => {
    const { out, read, finish } = folder();
    const before = JSON.parse(fixture('folder/results.json'));
    const opened = readResults(out);
    expect(opened).toMatchObject({ spec: before.spec, skipped: before.skipped, state: 'partial' });
    expect(opened.points).toMatchObject(before.points);
    await outputOf(cellfree(['plot', out, '--y', 'rateCdf']));
    await outputOf(finish());
    const [was, is] = [fixture('folder/provenance.json'), read('provenance.json')].map(JSON.parse);
    expect(is.dropsFound).toBe(was.dropsComputed);
    expect(is.runs[0]).toMatchObject({ startedAt: was.startedAt, host: was.host });
    for (const file of ['results.csv', 'drops.csv']) expectFinal(file, read(file));
  });

  onlyFor('0.1.0')(
    'in a result folder is whole after a conversion that stopped half-way',
    async () => {
      const { out, read, finish } = folder();
      const command = [process.execPath, CLI, 'run', join(out, 'spec.yaml'), '--out', out];
      const limited = new Process('bash', ['-c', 'ulimit -f 4; exec "$@"', 'bash', ...command]);
      expect((await limited.finished).stderr).toMatch(/The disk is full/);
      expect(read('progress.jsonl')).toBe(fixture('folder/progress.jsonl'));
      await outputOf(finish());
      expectFinal('results.csv', read('results.csv'));
    },
  );

  it('in Redis opens, and is finished with its queued jobs and unmerged results', async () => {
    const cluster = await loadedCluster();
    const storedDone = Math.min(
      ...(await Promise.all(
        (await cluster.redis.call('ZRANGE', `cellfree:${layout}:sweeps`, 0, -1)).map((id) =>
          cluster.redis.call('HGET', `cellfree:${layout}:sweep:${id}`, 'done'),
        ),
      )),
    );
    const { running } = await expectToFinish(cluster);
    if (layout !== 'v1') return;
    expect(running.progress.done).toBeGreaterThan(storedDone);
    expect(await cluster.redis.call('KEYS', 'cellfree:v1:*')).toEqual([]);
  });

  if (layout === 'v1') {
    it('is served in format 1 to a command of that release, finished or not', async () => {
      const { api, running, completed } = await serve(await loadedCluster());
      await api.act(running.id, 'pause');
      const keysOf = (journal) => {
        const lines = journal.trim().split('\n').map(JSON.parse);
        const { summaries } = lines.find(({ ledger }) => ledger).ledger;
        return [lines[0].formatVersion, Object.keys(lines[0].spec), Object.keys(summaries[0].sums)];
      };
      for (const { id } of [completed, running]) {
        const journal = await api.text(`/v1/sweeps/${id}/journal`);
        expect(keysOf(journal)).toEqual(keysOf(fixture('folder/progress.jsonl')));
        const { out, read } = folder(() => journal);
        await outputOf(cellfree(['run', join(out, 'spec.yaml'), '--out', out]));
        for (const file of ['results.csv', 'drops.csv']) expectFinal(file, read(file));
        const { dropsFound } = JSON.parse(read('provenance.json'));
        expect(dropsFound).toBeGreaterThanOrEqual(
          id === completed.id ? completed.progress.done : 1,
        );
      }
    });
  }

  onlyFor('0.1.0-wide')('in Redis outlasts servers that die while moving it', async () => {
    const cluster = await loadedCluster();
    const started = () => cluster.redis.call('KEYS', 'cellfree:v2:sweep:*:*');
    const stages = [/:open$/, /:ledgers$/];
    for (const stage of stages) {
      const server = startCellfree(['serve', '--port', 0], {
        env: { REDIS_URL: cluster.redis.url, ...SHORT_TIMEOUTS },
      });
      const monitor = await new Redis(cluster.redis.url, { lazyConnect: true }).monitor();
      await new Promise((resolve) =>
        monitor.on('monitor', (_, [command, key]) => {
          if (/^(HSET|ZADD)$/.test(command) && stage.test(key)) resolve(server.stop('SIGKILL'));
        }),
      );
      monitor.disconnect();
      expect(await started()).not.toEqual([]);
      expect(await cluster.redis.call('ZCARD', 'cellfree:v1:sweeps')).toBeGreaterThan(0);
    }
    await expectToFinish(cluster);
  });

  onlyFor('0.1.0')(
    'in Redis is paused for a server of that release, which is told of',
    async () => {
      const cluster = await loadedCluster((commands) => [
        ...commands,
        ['SET', 'cellfree:v1:lease:feeder', 'old'],
        ['SADD', 'cellfree:v1:workers', 'old'],
        ['SET', 'cellfree:v1:worker:old', '{}'],
      ]);
      const { api, running } = await expectToFinish(cluster);
      expect((await api.status(running.id)).warnings.join()).toMatch(
        /server of an earlier release.*replace it.*1 worker of an earlier release.*replace/,
      );
      const old = `cellfree:v1:sweep:${running.id}`;
      expect(await cluster.redis.call('HMGET', old, 'state', 'warnings')).toEqual([
        'paused',
        expect.stringMatching(/replace this server/),
      ]);
      await cluster.redis.call('DEL', 'cellfree:v1:lease:feeder');
      await until('the old keys to go', async () => !(await cluster.redis.call('EXISTS', old)));
    },
  );

  onlyFor('0.1.0')('is reused without the new columns, which --fresh fills', async () => {
    const { out, read, finish } = folder();
    await outputOf(finish());
    const run = (...more) => cellfree(['run', join(out, 'spec.yaml'), '--out', out, ...more]);
    const errors = () =>
      JSON.parse(read('results.json')).points.map((each) => each.sumRateStdError);
    expect((await run('--set', 'staticW=9,5')).stderr).toMatch(/earlier release.*--fresh/);
    expect(errors()).toContain(null);
    await outputOf(run('--fresh'));
    expect(read('results.csv')).toBe((await localRun(JSON.parse(read('results.json')).spec))());
  });

  onlyFor('0.1.0')(
    'with other numerics is computed anew, with a message, and the old results are kept',
    async () => {
      const { read, finish } = folder((journal) =>
        journal.replace(/"numerics":\d+/, '"numerics":0'),
      );
      expect(await finish()).toMatchObject({
        status: 0,
        stderr: expect.stringMatching(/computed anew; the old results are kept in/),
      });
      expect(read('numerics-0/results.csv')).toBe(fixture('folder/results.csv'));
      expect(JSON.parse(read('provenance.json')).dropsFound).toBe(0);

      const otherNumerics = (word, i, command) => (command[i - 1] === 'numerics' ? 0 : word);
      const cluster = await loadedCluster((commands) =>
        commands.map((each) => each.map(otherNumerics)),
      );
      const { api, running } = await serve(cluster);
      expect((await api.status(running.id)).warnings[0]).toMatch(/resume it to compute it anew/);
      const anew = await api.act(running.id, 'resume');
      expect(anew).toMatchObject({
        progress: { done: 0 },
        warnings: expect.arrayContaining([expect.stringContaining(running.id)]),
      });
      expect((await api.status(running.id)).progress.done).toBeGreaterThanOrEqual(
        running.progress.done,
      );
    },
  );

  onlyFor('0.1.0')('is left alone if its format is of a later release', async () => {
    const later = (journal) => journal.replace(/"formatVersion":\d+/, '"formatVersion":999');
    const { read, finish } = folder(later);
    expect(await finish()).toMatchObject({ status: 2, stderr: expect.stringMatching(/999/) });
    expect(read('progress.jsonl')).toBe(later(fixture('folder/progress.jsonl')));
  });
});
