import { setTimeout as sleep } from 'node:timers/promises';
import { guessSeconds, resolveSpec, makeSweep } from '@libs/sweep';
import { cleanUp, until } from '../test/support/basics.js';
import { type Api, Cluster } from '../test/support/cluster.js';
import { Process } from '../test/support/processes.js';
import { percent, report, short } from './measure.js';
import { benchFile, redisInfo } from './processes.js';

const SIMULATED = { aps: '20:20:200', kernel: 'wasm' };
/** If no thread ever waited, the whole sweep would take two minutes on 10,000. */
const WHOLE_SECONDS_PER_THREAD = 0.012;
const LONG_WAIT_MS = 600_000;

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

export async function benchSimulated(most = 10_000): Promise<void> {
  const rows: (string | number)[][] = [];
  const add = (what: string, threads: number, counters: Counters): void => {
    const { busy, jobs, commands, server, redis, simulator, seconds } = counters;
    const rates = [jobs, server, redis, simulator].map((amount) => amount / seconds);
    const figures = [seconds, commands / jobs, ...rates].map(short);
    rows.push([threads, what, percent(busy / seconds / threads), ...figures]);
  };
  for (const threads of [most / 10, most]) {
    const { api, since } = await simulate(threads);
    await api.submit({ ...SIMULATED, drops: 1e9 });
    // Jobs take a second for each 200 threads: past the first, and then for the length of two.
    await sleep(3000 + 2.5 * threads);
    await since();
    await sleep(10 * threads);
    add('in mid-sweep', threads, await since());
    await cleanUp();
  }
  const { api, since } = await simulate(most);
  const sweep = makeSweep(
    resolveSpec({ entries: Object.entries(SIMULATED).map(([key, value]) => ({ key, value })) }),
  );
  const secondsPerDrop = sweep.plan.groups.reduce(
    (sum, _, group) => sum + guessSeconds(sweep, group),
    0,
  );
  const drops = Math.round((WHOLE_SECONDS_PER_THREAD * most * most) / secondsPerDrop);
  await api.text(`/v1/sweeps/${await api.submit({ ...SIMULATED, drops })}/events`);
  add('from submit to end', most, await since());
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
