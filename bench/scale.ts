import { setTimeout as sleep } from 'node:timers/promises';
import { cleanUp } from '../test/support/basics.js';
import { Cluster } from '../test/support/cluster.js';
import { interleave, report, secondsOf, short, spread } from './measure.js';
import { redisInfo, residentMb } from './processes.js';

/** Drops so cheap that the bookkeeping shows. */
const TINY = { aps: 4, users: 2, realizations: 16 };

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
    [40, 1000],
    [40, 10_000],
    [40, 100_000],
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
