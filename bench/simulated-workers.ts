// SIMULATED threads: real workers, whose threads sleep for a second in place of solving a job.
// Arguments: the Redis URL, and the number of threads. It prints how busy they were, and ends.
import { setTimeout as sleep } from 'node:timers/promises';
import { NestFactory } from '@nestjs/core';
import { WorkerModule, WorkerService } from '@apps/worker';
import { Connection } from '@libs/cluster';
import { type JobResult, solveTask, type Task } from '@libs/sweep';

const THREADS_PER_WORKER = 50;
const [JOB_MS, WARM_UP_MS, WINDOW_MS] = [1000, 8000, 15_000];
const [redis, threads] = [process.argv[2], Number(process.argv[3])];

let [windowStart, busyMs] = [Infinity, 0];
let sample: JobResult | undefined;

async function solve(task: Task): Promise<JobResult> {
  // Every job returns the summaries of one real drop, so that they have a real size.
  sample ??= solveTask(task);
  // A thread that wakes late was waiting for this process, and is not busy.
  const started = performance.now();
  busyMs += Math.max(
    0,
    Math.min(started + JOB_MS, windowStart + WINDOW_MS) - Math.max(started, windowStart),
  );
  await sleep(JOB_MS);
  const { keys, from, to } = task;
  const parts = sample.parts.map(({ summary }, i) => ({
    key: keys[i],
    done: [{ from, to }],
    summary: { ...summary, drops: to - from },
    secondsPerDrop: JOB_MS / 1000 / (to - from),
  }));
  return { parts, kept: [] };
}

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
windowStart = performance.now() + WARM_UP_MS;
await sleep(WARM_UP_MS);
console.log('measuring');
const before = process.cpuUsage();
await sleep(WINDOW_MS);
const { user, system } = process.cpuUsage(before);
console.log(`busy ${busyMs / WINDOW_MS / threads} cores ${(user + system) / 1000 / WINDOW_MS}`);
process.exit();
