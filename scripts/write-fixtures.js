// Saves a result folder and a Redis data set, each with an unfinished sweep, as this build writes them.
// Run it once for a new format or numerics:
//   node scripts/write-fixtures.js test/fixtures/stored/NAME SWEEP.json
import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { cleanUp, scratchFolder, until } from '../dist/test/support/basics.js';
import { Cluster, localRun } from '../dist/test/support/cluster.js';
import { startCellfree } from '../dist/test/support/processes.js';

const [target, sweepFile] = process.argv.slice(2);
const SWEEP = JSON.parse(readFileSync(sweepFile, 'utf8'));
/** Larger files are stored compressed. */
const MOST_PLAIN_BYTES = 100_000;

/** @type {Record<string, [string[], string]>} For each type of key, how to read it and to write it. */
const COMMANDS = {
  string: [['GET'], 'SET'],
  hash: [['HGETALL'], 'HSET'],
  set: [['SMEMBERS'], 'SADD'],
  list: [['LRANGE', '0', '-1'], 'RPUSH'],
  zset: [['ZRANGE', '0', '-1', 'WITHSCORES'], 'ZADD'],
};

/** @param {string} target */
async function saveFolder(target) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'sweep.json'), JSON.stringify(SWEEP));
  const run = startCellfree(['run', 'sweep.json', '--out', 'out', '--threads', 1], { cwd });
  await until(
    'some jobs',
    () => readFileSync(join(cwd, 'out/progress.jsonl'), 'utf8').split('"ledger"').length > 6,
  );
  await run.stop('SIGINT');
  cpSync(join(cwd, 'out'), target, { recursive: true });
  for (const path of ['provenance.json', 'progress.jsonl'].map((name) => join(target, name)))
    writeFileSync(path, readFileSync(path, 'utf8').replace(/("host": ?)".*?"/g, '$1"localhost"'));
}

/** As commands, which any version of Redis can load. The server dies first, so results wait unmerged. */
async function redisCommands() {
  const cluster = await Cluster.start();
  const [{ api, server }, worker] = await Promise.all([cluster.server(), cluster.worker()]);
  const { redis } = cluster;
  await api.reaches(await api.submit({ ...SWEEP, name: 'completed' }), 'completed');
  const { id } = await api.json('/v1/sweeps?fresh=true', { ...SWEEP, name: 'running' });
  await api.when(id, 'progress', ({ progress }) => progress.done > progress.total / 5);
  await server.stop('SIGKILL');
  await until('a result', () => redis.call('HLEN', 'cellfree:v2:inbox'));
  await worker.stop('SIGKILL');
  const commands = [];
  for (const key of [...(await redis.call('KEYS', '*'))].sort()) {
    const type = await redis.call('TYPE', key);
    // Locks, leases and the presence of workers expire, and nothing reads BullMQ's stream of events.
    if (
      type === 'stream' ||
      key.endsWith(':workers') ||
      Number(await redis.call('TTL', key)) !== -1
    )
      continue;
    const [[read, ...range], write] = COMMANDS[type];
    const values = [await redis.call(read, key, ...range)].flat();
    commands.push([write, key, ...(type === 'zset' ? values.reverse() : values)]);
  }
  return commands;
}

/** @param {string} folder */
function compressLargeFiles(folder) {
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const path = join(folder, name);
    if (statSync(path).size <= MOST_PLAIN_BYTES) continue;
    writeFileSync(`${path}.gz`, gzipSync(readFileSync(path), { level: 9 }));
    rmSync(path);
  }
}

// Without `recursive`, so that a released fixture is never written again.
mkdirSync(target);
try {
  await saveFolder(join(target, 'folder'));
  const lines = (await redisCommands()).map((command) => `${JSON.stringify(command)}\n`);
  writeFileSync(join(target, 'redis.jsonl'), lines.join(''));
  const read = await localRun(SWEEP);
  for (const file of ['results.csv', 'drops.csv'])
    writeFileSync(join(target, `final-${file}`), read(file));
  compressLargeFiles(target);
} finally {
  await cleanUp();
}
