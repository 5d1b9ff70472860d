// npm run soak -- [seed]. Random faults in one sweep, which must end with the bytes of a local run.
import { setTimeout as sleep } from 'node:timers/promises';
import { cleanUp, seededRandom, until } from '../test/support/basics.js';
import { type Api, Cluster, localRun } from '../test/support/cluster.js';
import type { Process } from '../test/support/processes.js';

const FAULTS = 100;
const SWEEP = {
  name: 'soak',
  aps: [20, 40, 60],
  apPowerW: [0.05, 0.2],
  keepDrops: true,
  dropsPerJob: 20,
};
const POINTS = 24;
/** The sweep is extended to stay this many drops a point ahead, so that every fault meets work. */
const LEAD = 1500;
const LONG_WAIT_MS = 900_000;

const seed = Number(process.argv[2] ?? 1);
const random = seededRandom(seed);
const below = (count: number): number => Math.floor(random() * count);

async function freeze(victim: Process): Promise<void> {
  victim.signal('SIGSTOP');
  // Past a worker's lock, and a server's lease.
  await sleep(3500 + below(1500));
  victim.signal('SIGCONT');
}

async function soak(): Promise<boolean> {
  const cluster = await Cluster.start();
  const { redis } = cluster;
  const servers = await Promise.all([cluster.server(), cluster.server()]);
  const workers = await Promise.all([cluster.worker(), cluster.worker()]);
  const ask = <Answer>(request: (api: Api) => Promise<Answer>): Promise<Answer> =>
    until('an answer', () => request(servers[0].api));
  const id = await servers[0].api.submit({ ...SWEEP, drops: LEAD });
  const faults: Record<string, (which: number) => Promise<unknown>> = {
    'kill -9 of a worker': async (which) => {
      await workers[which].stop('SIGKILL');
      workers[which] = await cluster.worker();
    },
    'a frozen worker': (which) => freeze(workers[which]),
    'kill -9 of a server': async (which) => {
      await servers[which].server.stop('SIGKILL');
      servers[which] = await cluster.server();
    },
    'a frozen server': (which) => freeze(servers[which].server),
    'kill -9 of Redis': async () => {
      await redis.kill();
      await sleep(random() < 0.25 ? 11_000 : below(2000));
      await redis.restart();
    },
    'Redis from an older snapshot': async () => {
      const snapshot = redis.snapshot();
      await sleep(300 + below(1500));
      await redis.restore(snapshot);
    },
    'pause and resume': async () => {
      await ask((api) => api.act(id, 'pause'));
      await sleep(below(1000));
      await ask((api) => api.act(id, 'resume'));
    },
    'cancel and retry': async () => {
      await ask((api) => api.act(id, 'cancel'));
      await sleep(below(1500));
      await ask((api) => api.act(id, 'retry'));
    },
  };

  const names = Object.keys(faults);
  let drops = LEAD;
  for (let fault = 1; fault <= FAULTS; fault++) {
    const { done } = (await ask((api) => api.status(id))).progress;
    drops = Math.max(drops, Math.ceil(done / POINTS) + LEAD);
    await ask((api) => api.act(id, 'extend', { drops }));
    await ask((api) => api.when(id, 'progress', ({ progress }) => progress.done > done));
    const name = names[below(names.length)];
    console.log(`${fault}. ${name}, at ${done} drops`);
    await faults[name](below(2));
    await sleep(200);
    const dead = [...workers, ...servers.map(({ server }) => server)].find(
      ({ isRunning }) => !isRunning,
    );
    if (dead) throw new Error(`a process ended by itself: ${dead.stderr.slice(-2000)}`);
  }

  const { api } = servers[0];
  const csv = await api.finalCsv(id, LONG_WAIT_MS);
  const kept = await api.text(`/v1/sweeps/${id}/drops`);
  console.log(`computing the ${drops} drops of ${POINTS} points again, undisturbed`);
  const undisturbed = await localRun({ ...SWEEP, drops });
  return csv === undisturbed() && kept === undisturbed('drops.csv');
}

const isSame = await soak().finally(cleanUp);
console.log(
  `seed ${seed}, ${FAULTS} faults: results.csv and drops.csv ${isSame ? 'have the same bytes' : 'DIFFER'}`,
);
process.exitCode = isSame ? 0 : 1;
