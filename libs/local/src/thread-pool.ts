import { Piscina } from 'piscina';
import { packagePath } from '@libs/cellfree';
import type { JobResult, Task } from '@libs/sweep';
import type { JobMeter } from './job-meter.js';
import { limitAdvice, THREAD_LIMITS, threadsThatFit } from './thread-memory.js';
import type { Order } from './solver-thread.js';

/** Solves tasks off the event loop, which stays free to renew locks and hear signals. */
export class ThreadPool {
  /** As many as were asked for, or as fit under `ulimit -v`. */
  readonly threads: number;
  private readonly pool: Piscina<Order, JobResult>;

  constructor(wanted: number) {
    const threads = (this.threads = Math.min(wanted, threadsThatFit()));
    if (threads === 0) throw new Error(`there is too little memory: ${limitAdvice(1)}`);
    this.pool = new Piscina({
      filename: packagePath('dist', 'bundle', 'solver-thread.js'),
      minThreads: threads,
      maxThreads: threads,
      // The parent's flags may not suit a thread, as with `node --input-type=module`.
      execArgv: [],
      resourceLimits: THREAD_LIMITS,
      recordTiming: false,
    });
    // A thread that dies also rejects its task, and is replaced.
    this.pool.on('error', () => undefined);
  }

  /** An abort ends the thread, so it works in the middle of a drop. */
  solve(task: Task, signal?: AbortSignal, meter?: JobMeter): Promise<JobResult> {
    return this.pool.run({ task, cell: meter?.cell }, { signal });
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
