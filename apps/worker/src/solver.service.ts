import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Logger } from '@nestjs/common';
import { isRedisOutage, JobBoard, SweepRepository, type Ticket } from '@libs/cluster';
import { ThreadPool } from '@libs/local';
import { type JobResult, taskOf } from '@libs/sweep';

const RETRY_MS = 1000;

/** Solves the jobs that the queue hands over, and can abort them. */
@Injectable()
export class SolverService {
  jobsDone = 0;
  private readonly log = new Logger('worker');
  private readonly running = new Map<Ticket, AbortController>();
  private lastBusyMs = performance.now();

  constructor(
    private readonly pool: ThreadPool,
    private readonly sweeps: SweepRepository,
    private readonly board: JobBoard,
  ) {}

  get busy(): number {
    return Math.min(this.running.size, this.pool.threads);
  }

  get idleSeconds(): number {
    return this.running.size > 0 ? 0 : (performance.now() - this.lastBusyMs) / 1000;
  }

  async handle(ticket: Ticket): Promise<void> {
    const abort = new AbortController();
    this.running.set(ticket, abort);
    try {
      await this.solve(ticket, abort.signal);
    } finally {
      this.running.delete(ticket);
      this.lastBusyMs = performance.now();
    }
  }

  /** Aborts the jobs of sweeps that were cancelled or deleted. Those of a paused one may finish. */
  async abortUnwanted(): Promise<void> {
    const running = [...this.running];
    const heads = await this.sweeps.heads([...new Set(running.map(([{ sweep }]) => sweep))]);
    for (const [{ sweep }, abort] of running) {
      if (!heads.some(({ id, state }) => id === sweep && state !== 'cancelled')) abort.abort();
    }
  }

  abortAll(): void {
    for (const abort of this.running.values()) abort.abort();
  }

  private async solve(ticket: Ticket, signal: AbortSignal): Promise<void> {
    const [isWanted, sweep] = await patiently(() =>
      Promise.all([this.board.begin(ticket), this.sweeps.find(ticket.sweep)]),
    );
    // A Redis restored from a snapshot may have settled on another kernel since the job was issued.
    if (!isWanted || sweep?.kernel !== ticket.kernel) return;
    let result: JobResult;
    try {
      result = await this.pool.solve(taskOf(ticket, sweep), signal);
    } catch (error) {
      if (signal.aborted) return this.board.withdraw([ticket.id]);
      const { message } = error as Error;
      this.log.error({
        msg: 'a job failed',
        sweep: sweep.id,
        group: ticket.group,
        from: ticket.from,
        reason: message,
      });
      await this.board.fail(sweep, ticket, message, false);
      throw error;
    }
    await patiently(() => this.board.deliver(ticket, result));
    this.jobsDone++;
  }
}

/** A Redis that is full or read-only is no fault of the job, and must not use up its attempts. */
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
