import type { JobResult, Task } from '@libs/sweep';
import { ThreadPool } from './thread-pool.js';

/** Threads that start with the first task, and again with the first after a close. */
export class LazyPool {
  private pool?: ThreadPool;

  constructor(private readonly threads: number) {}

  solve(task: Task, signal?: AbortSignal): Promise<JobResult> {
    return (this.pool ??= new ThreadPool(this.threads)).solve(task, signal);
  }

  /** Tasks that still run end with an error. */
  async close(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await pool?.close();
  }
}
