import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Logger } from '@nestjs/common';
import {
  addJobs,
  isRedisOutage,
  IssuedJobs,
  type RunningJobs,
  type StoredSweep,
  SweepRepository,
  type QueuedJob,
} from '@libs/cluster';
import { JobMeter, ThreadPool } from '@libs/local';
import { buildTask, checkNamedMeasures, type JobResult } from '@libs/sweep';

const RETRY_MS = 1000;

interface Run {
  readonly abort: AbortController;
  readonly meter: JobMeter;
  readonly startedMs: number;
}

/** Solves the jobs that the queue hands over, and can abort them. */
@Injectable()
export class SolverService {
  jobsDone = 0;
  private readonly log = new Logger('worker');
  private readonly running = new Map<QueuedJob, Run>();
  /** The sweeps of recent jobs. Nothing in them that a job needs ever changes, but the kernel. */
  private readonly recent = new Map<string, StoredSweep>();
  private lastBusyMs = performance.now();

  constructor(
    private readonly pool: ThreadPool,
    private readonly sweeps: SweepRepository,
    private readonly issued: IssuedJobs,
  ) {}

  get busy(): number {
    return Math.min(this.running.size, this.pool.threads);
  }

  get idleSeconds(): number {
    return this.running.size > 0 ? 0 : (performance.now() - this.lastBusyMs) / 1000;
  }

  /** By the id of their sweep. */
  get progress(): Record<string, RunningJobs> {
    const sweeps: Record<string, RunningJobs> = {};
    for (const [{ sweep }, { meter, startedMs }] of this.running) {
      const seconds = Math.floor((performance.now() - startedMs) / 1000);
      sweeps[sweep] = addJobs({ jobs: 1, done: meter.done, seconds }, sweeps[sweep]);
    }
    return sweeps;
  }

  async handle(job: QueuedJob): Promise<void> {
    const run = {
      abort: new AbortController(),
      meter: new JobMeter(),
      startedMs: performance.now(),
    };
    this.running.set(job, run);
    try {
      await this.solve(job, run);
    } finally {
      this.running.delete(job);
      this.lastBusyMs = performance.now();
    }
  }

  /** Aborts the jobs of sweeps that were cancelled or deleted. Those of a paused one may finish. */
  async abortUnwanted(): Promise<void> {
    const running = [...this.running];
    const ids = new Set(running.map(([{ sweep }]) => sweep));
    for (const id of this.recent.keys()) if (!ids.has(id)) this.recent.delete(id);
    const heads = await this.sweeps.heads([...ids]);
    for (const [{ sweep }, { abort }] of running) {
      if (!heads.some(({ id, state }) => id === sweep && state !== 'cancelled')) abort.abort();
    }
  }

  abortAll(): void {
    for (const { abort } of this.running.values()) abort.abort();
  }

  private async sweepOf({ sweep: id, kernel }: QueuedJob): Promise<StoredSweep | undefined> {
    const known = this.recent.get(id);
    const sweep = known?.kernel === kernel ? known : await this.sweeps.find(id);
    if (sweep?.kernel !== kernel) return undefined;
    this.recent.set(id, sweep);
    return sweep;
  }

  private async solve(job: QueuedJob, { abort: { signal }, meter }: Run): Promise<void> {
    const sweep = await patiently(async () => (await this.issued.begin(job)) && this.sweepOf(job));
    if (!sweep) return;
    let result: JobResult;
    try {
      result = await this.pool.solve(buildTask(job, sweep), signal, meter);
      checkNamedMeasures(sweep, job, result);
    } catch (error) {
      if (signal.aborted) return this.issued.withdraw([job.id]);
      const { message } = error as Error;
      this.log.error({
        msg: 'a job failed',
        sweep: sweep.id,
        group: job.group,
        from: job.from,
        reason: message,
      });
      await this.issued.fail(sweep, job, message, false);
      throw error;
    }
    await patiently(() => this.issued.deliver(job, result));
    this.jobsDone++;
  }
}

/** A connection that breaks is no fault of the job, and must not use up its attempts. */
async function patiently<Result>(action: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await action();
    } catch (error) {
      if (!isRedisOutage(error)) throw error;
      await sleep(RETRY_MS);
    }
  }
}
