import { setTimeout as sleep } from 'node:timers/promises';
import { cleanUp } from '../test/support/basics.js';
import { type Api, Cluster } from '../test/support/cluster.js';
import { Process } from '../test/support/processes.js';
import { interleave, percent, report, secondsOf, short, spread } from './measure.js';
import { benchFile, residentMb } from './processes.js';

/** Drops so cheap that the bookkeeping shows. */
const TINY = { aps: 4, users: 2, realizations: 16 };

async function redisInfo({ redis }: Cluster): Promise<(field: string) => number> {
  const info = await redis.call('INFO');
  return (field) => Number(new RegExp(`^${field}:(\\S+)`, 'm').exec(info)?.[1]);
}

/** The CPU seconds of the server and of Redis so far, then the jobs merged, then the clock. */
async function counters(cluster: Cluster, api: Api): Promise<number[]> {
  const [metrics, info] = await Promise.all([api.text('/metrics'), redisInfo(cluster)]);
  const metric = (name: string): number =>
    Number(new RegExp(`^${name} (\\S+)`, 'm').exec(metrics)?.[1]);
  return [
    metric('process_cpu_seconds_total'),
    info('used_cpu_sys') + info('used_cpu_user'),
    metric('cellfree_job_results_total{outcome="merged"}'),
    performance.now() / 1000,
  ];
}

export async function benchSimulated(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const threads of [1000, 2000, 3000, 4000, 6000]) {
    const cluster = await Cluster.start();
    const { api } = await cluster.server();
    await api.submit({ aps: '20:20:200', drops: 1e9, dropsPerJob: 1, kernel: 'wasm' });
    const workers = new Process(process.execPath, [
      benchFile('simulated-workers'),
      cluster.redis.url,
      threads,
    ]);
    await workers.says(/measuring/);
    const before = await counters(cluster, api);
    const [, busy, cores] = await workers.says(/busy (\S+) cores (\S+)\n/);
    const [server, redis, jobs, seconds] = (await counters(cluster, api)).map(
      (value, i) => value - before[i],
    );
    rows.push([
      threads,
      percent(Number(busy)),
      ...[jobs / seconds, server / seconds, redis / seconds, Number(cores)].map(short),
    ]);
    await cleanUp();
  }
  report(
    'SIMULATED threads that sleep 1 s a job, with the real server and Redis',
    ['threads', 'busy', 'jobs merged a second', 'cores: server', 'Redis', 'simulator'],
    rows,
  );
}

/** On a new Redis and server. */
async function footprintOf(sweep: object): Promise<{ seconds: number; peaks: string[] }> {
  const cluster = await Cluster.start();
  const [{ api, server }] = await Promise.all([cluster.server(), cluster.worker('--lock', 20)]);
  let [redisMb, serverMb, isDone] = [0, 0, false];
  const timing = secondsOf(async () =>
    api.text(`/v1/sweeps/${await api.submit(sweep)}/events`),
  ).finally(() => (isDone = true));
  while (!isDone) {
    await sleep(250);
    redisMb = Math.max(redisMb, (await redisInfo(cluster))('used_memory') / 1e6);
    serverMb = Math.max(serverMb, residentMb(server));
  }
  const seconds = await timing;
  await cleanUp();
  return { seconds, peaks: [short(redisMb), short(serverMb)] };
}

export async function benchGrowth(): Promise<void> {
  const { api } = await (await Cluster.start()).server();
  const submit = (sweep: object) => () => secondsOf(() => api.submit({ ...sweep, drops: 1e9 }));
  const accepted = await interleave(
    {
      40: submit({ aps: '20:20:200' }),
      '100,000': submit({ aps: '21:270', apPowerW: '0.01:0.01:1' }),
    },
    5,
  );
  report(
    'Accepting a billion drops a point',
    ['points', 'seconds'],
    Object.entries(accepted).map(([points, seconds]) => [points, spread(seconds)]),
  );
  await cleanUp();

  const rows: (string | number)[][] = [];
  for (const [points, drops] of [
    [40, 2000],
    [40, 20_000],
    [40, 200_000],
    [1000, 4],
    [10_000, 4],
    [100_000, 4],
  ]) {
    const pathLossDbAt1Km = Array.from({ length: points / 4 }, (_, i) => 110 + i / 1e4);
    const { seconds, peaks } = await footprintOf({
      ...TINY,
      pathLossDbAt1Km,
      drops,
      dropsPerJob: 100,
    });
    rows.push([points, drops, short(seconds), short((1e6 * seconds) / points / drops), ...peaks]);
  }
  report(
    'Growth, with one worker',
    ['points', 'drops', 'seconds', 'µs a drop of a point', 'Redis peak MB', 'server peak MB'],
    rows,
  );
}
