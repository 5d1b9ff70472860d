import { setTimeout as sleep } from 'node:timers/promises';
import { guessSeconds, resolveSpec, sweepOf } from '@libs/sweep';
import { cleanUp, until } from '../test/support/basics.js';
import { type Api, Cluster } from '../test/support/cluster.js';
import { Process } from '../test/support/processes.js';
import { interleave, percent, report, secondsOf, short, spread } from './measure.js';
import { benchFile, residentMb } from './processes.js';

/** Drops so cheap that the bookkeeping shows. */
const TINY = { aps: 4, users: 2, realizations: 16 };

const SIMULATED = { aps: '20:20:200', kernel: 'wasm' };
/** What the whole simulated sweep would take if no thread ever waited. */
const WHOLE_SECONDS = 120;
const LARGEST = {
  ...TINY,
  name: 'largest',
  precoder: 'conjugate',
  csi: 'perfect',
  scheme: 'equal-power',
  apPowerW: '0.001:0.001:1',
  staticW: '1:100',
  drops: 2,
};
const LONG_WAIT_MS = 600_000;

async function redisInfo({ redis }: Cluster): Promise<(field: string) => number> {
  const info = await redis.call('INFO');
  return (field) => Number(new RegExp(`^${field}:(\\S+)`, 'm').exec(info)?.[1]);
}

type Counters = Record<
  'server' | 'redis' | 'simulator' | 'jobs' | 'commands' | 'busy' | 'seconds',
  number
>;

/** Starts simulated threads, and gives a function that reads the counters since its last call. */
async function simulate(threads: number): Promise<{ api: Api; since: () => Promise<Counters> }> {
  const cluster = await Cluster.start();
  const { api } = await cluster.server();
  const workers = new Process(process.execPath, [
    benchFile('simulated-workers'),
    cluster.url,
    threads,
  ]);
  await until('the workers', () => workers.stdout.includes('ready'), LONG_WAIT_MS);
  let last: Counters | undefined;
  const since = async (): Promise<Counters> => {
    workers.stdout = '';
    workers.signal('SIGUSR2');
    const [metrics, info, [, busy, cpu, seconds]] = await Promise.all([
      api.text('/metrics'),
      redisInfo(cluster),
      workers.says(/busy (\S+) cpu (\S+) at (\S+)\n/),
    ]);
    const metric = (name: string): number =>
      Number(new RegExp(`^${name} (\\S+)`, 'm').exec(metrics)?.[1] ?? 0);
    const now = {
      server: metric('process_cpu_seconds_total'),
      redis: info('used_cpu_sys') + info('used_cpu_user'),
      simulator: Number(cpu),
      jobs: metric('cellfree_job_results_total{outcome="merged"}'),
      commands: info('total_commands_processed'),
      busy: Number(busy),
      seconds: Number(seconds),
    };
    const change = { ...now };
    for (const name of Object.keys(now) as (keyof Counters)[]) change[name] -= last?.[name] ?? 0;
    last = now;
    return change;
  };
  await since();
  return { api, since };
}

export async function benchSimulated(): Promise<void> {
  const rows: (string | number)[][] = [];
  const add = (what: string, threads: number, counters: Counters): void => {
    const { busy, jobs, commands, server, redis, simulator, seconds } = counters;
    const rates = [jobs, server, redis, simulator].map((amount) => amount / seconds);
    const figures = [seconds, commands / jobs, ...rates].map(short);
    rows.push([threads, what, percent(busy / seconds / threads), ...figures]);
  };
  for (const threads of [1000, 10_000]) {
    const { api, since } = await simulate(threads);
    await api.submit({ ...SIMULATED, drops: 1e9 });
    // Jobs take a second for each 200 threads: past the first, and then for the length of two.
    await sleep(3000 + 2.5 * threads);
    await since();
    await sleep(10 * threads);
    add('in mid-sweep', threads, await since());
    await cleanUp();
  }
  const { api, since } = await simulate(10_000);
  const sweep = sweepOf(
    resolveSpec({ entries: Object.entries(SIMULATED).map(([key, value]) => ({ key, value })) }),
  );
  const secondsPerDrop = sweep.plan.groups.reduce(
    (sum, _, group) => sum + guessSeconds(sweep, group),
    0,
  );
  const drops = Math.round((WHOLE_SECONDS * 10_000) / secondsPerDrop);
  await api.text(`/v1/sweeps/${await api.submit({ ...SIMULATED, drops })}/events`);
  add('from submit to end', 10_000, await since());
  report(
    'SIMULATED threads that sleep through their jobs, with the real server and Redis',
    [
      'threads',
      'when',
      'busy',
      'seconds',
      'Redis commands a job',
      'jobs a second',
      'cores: server',
      'Redis',
      'simulator',
    ],
    rows,
  );
}

/** The longest that /health takes beside each heavy request, on a sweep of the most points. */
export async function benchHealth(): Promise<void> {
  const cluster = await Cluster.start();
  const [{ api }] = await Promise.all([cluster.server(), cluster.worker('--lock', 20)]);
  const get = (path: string) => () => api.text(`/v1/sweeps/largest/${path}`);
  const requests: Record<string, () => Promise<unknown>> = {
    'a plan': () => api.text('/v1/plans', LARGEST),
    'submit and run': () => api.submit(LARGEST).then(get('events')),
    'results as JSON': get('results'),
    'results as CSV': get('results?format=csv'),
    'results as MAT': get('results?format=mat'),
    'a plot': () => api.send('/v1/sweeps/largest/plot').then(({ status }) => `status ${status}`),
    'the journal': get('journal'),
    'the same sweep, taken over': () => api.submit({ ...LARGEST, name: 'again' }),
    'a body of 1,000,000 values': () =>
      api
        .send('/v1/sweeps', { apPositions: new Array(500_000).fill([100.5, 200.5]) })
        .then(({ status }) => `status ${status}`),
  };
  const rows: (string | number)[][] = [];
  for (const [name, request] of Object.entries(requests)) {
    let [isDone, longest, note] = [false, 0, ''];
    const timing = secondsOf(async () => {
      note = /^status \d+$/.exec(String(await request()).slice(0, 20))?.[0] ?? '';
    }).finally(() => (isDone = true));
    for (; !isDone; await sleep(20))
      longest = Math.max(longest, await secondsOf(() => api.text('/health')));
    rows.push([name, short(await timing), short(longest), note]);
  }
  report('Beside 100,000 points', ['request', 'seconds', 'longest /health, seconds', ''], rows);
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
