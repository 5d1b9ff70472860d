import {
  buildTask,
  checkNamedMeasures,
  describeFailure,
  type Job,
  type JobResult,
  type Progress,
  reportFailure,
  type Sweep,
} from '@libs/sweep';
import { Backlog, type LedgerStore } from './backlog.js';
import { grantedCpus } from './cpus.js';
import { FailureLog } from './failure-log.js';
import { LazyPool } from './lazy-pool.js';

export interface RunOptions {
  /** By default, the CPUs that this process was given. */
  readonly threads?: number;
  /** Stops the run. What is finished by then is returned. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onWarning?: (message: string) => void;
}

export interface LocalOptions extends RunOptions {
  /** Left open for the next run, which then finds its code compiled. The caller closes it. */
  readonly sharedPool?: LazyPool;
}

type Ending = { readonly job: Job } & ({ readonly result: JobResult } | { readonly error: Error });

/** Computes what the store lacks, on this machine's threads. True if the sweep is then complete. */
export async function runLocally(
  sweep: Sweep,
  store: LedgerStore,
  { threads = grantedCpus(), signal, onProgress, onWarning, sharedPool }: LocalOptions = {},
): Promise<boolean> {
  const backlog = new Backlog(sweep, store);
  const failures = new FailureLog(sweep, (message) => onWarning?.(message));
  failures.note(store.ledgers.values());
  onProgress?.(backlog.progress);
  const pool =
    sharedPool ?? new LazyPool(Math.min(threads, sweep.plan.groups.length * sweep.spec.drops));
  const jobs = new RunningJobs(sweep, pool);
  const stop = (): void => void pool.close();
  signal?.addEventListener('abort', stop);
  try {
    while (!backlog.isEmpty && !signal?.aborted) {
      for (const job of backlog.issue(threads)) jobs.start(job);
      const ending = await jobs.next();
      if ('error' in ending) {
        if (signal?.aborted) break;
        throw jobError(sweep, ending.job, ending.error);
      }
      backlog.record(ending.job, ending.result);
      failures.note(ending.result.parts);
      checkNamedMeasures(sweep, ending.job, ending.result);
      onProgress?.(backlog.progress);
    }
  } finally {
    signal?.removeEventListener('abort', stop);
    if (!sharedPool || !jobs.isEmpty) await pool.close();
  }
  failures.close();
  return backlog.isEmpty;
}

function jobError(sweep: Sweep, { points, from }: Job, { message }: Error): Error {
  const failure = { drop: from, reason: message };
  return new Error(describeFailure(reportFailure(sweep, points[0], failure, 'job')));
}

class RunningJobs {
  private readonly endings = new Map<Job, Promise<Ending>>();

  constructor(
    private readonly sweep: Sweep,
    private readonly pool: LazyPool,
  ) {}

  get isEmpty(): boolean {
    return this.endings.size === 0;
  }

  start(job: Job): void {
    const ending = this.pool.solve(buildTask(job, this.sweep)).then(
      (result) => ({ job, result }),
      (error: Error) => ({ job, error }),
    );
    this.endings.set(job, ending);
  }

  /** The next job to end. */
  async next(): Promise<Ending> {
    const ending = await Promise.race(this.endings.values());
    this.endings.delete(ending.job);
    return ending;
  }
}
