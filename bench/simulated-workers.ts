// SIMULATED threads: real workers, whose threads sleep for as long as a job would take to solve.
// Arguments: the Redis URL, and the number of threads. On SIGUSR2 it prints how busy they have been.
import { setTimeout as sleep } from 'node:timers/promises';
import { NestFactory } from '@nestjs/core';
import { WorkerModule, WorkerService } from '@apps/worker';
import { guessSecondsPerDrop } from '@libs/cellfree';
import { Connection } from '@libs/cluster';
import { type JobResult, solveTask, type Task } from '@libs/sweep';
import { seededRandom } from '../test/support/basics.js';

const THREADS_PER_WORKER = 50;
/** Jobs take this much more or less than usual, as on machines of different speeds. */
const SPREAD = 0.2;
const [redis, threads] = [process.argv[2], Number(process.argv[3])];

const random = seededRandom(1);
const running = new Set<{ startedMs: number; ms: number }>();
let endedMs = 0;
let sample: JobResult | undefined;

async function solve(task: Task): Promise<JobResult> {
  const { from, to, keys, points } = task;
  // Every point returns the summary of one real drop, so that it has a real size.
  sample ??= solveTask({ ...task, to: from + 1 });
  const secondsPerDrop = guessSecondsPerDrop(points, 'wasm') * (1 + SPREAD * (2 * random() - 1));
  const job = { startedMs: performance.now(), ms: 1000 * secondsPerDrop * (to - from) };
  running.add(job);
  await sleep(job.ms);
  running.delete(job);
  // A thread that wakes late was waiting for this process, and is not busy.
  endedMs += job.ms;
  const summary = { ...sample.parts[0].summary, drops: to - from };
  const parts = keys.map((key) => ({ key, done: [{ from, to }], summary, secondsPerDrop }));
  return { parts, kept: [] };
}

process.on('SIGUSR2', () => {
  const now = performance.now();
  let busyMs = endedMs;
  for (const { startedMs, ms } of running) busyMs += Math.min(ms, now - startedMs);
  const { user, system } = process.cpuUsage();
  console.log(`busy ${busyMs / 1000} cpu ${(user + system) / 1e6} at ${now / 1000}`);
});

const options = {
  threads: THREADS_PER_WORKER,
  kernels: ['wasm'] as const,
  lockSeconds: 20,
  drainSeconds: 0,
};
for (let started = 0; started < threads; started += THREADS_PER_WORKER) {
  const connection = await Connection.open({ redis, prefix: 'cellfree' }, 'worker');
  const module = WorkerModule.on(connection, { threads: THREADS_PER_WORKER, solve }, options);
  const app = await NestFactory.createApplicationContext(module, { logger: false });
  void app.get(WorkerService).work(new AbortController().signal);
}
console.log('ready');
