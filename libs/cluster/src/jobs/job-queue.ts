import { Inject, Injectable, Module } from '@nestjs/common';
import type { Queue } from 'bullmq';
import { KERNEL_NAMES, type KernelName } from '@libs/cellfree';
import { Connection, repliesOf } from '../redis/connection.js';
import { JobBoard, type Ticket } from './job-board.js';
import { QUEUES, queuesFor } from './queues.js';

const ATTEMPTS = 3;
const RETRY_DELAY_MS = 1000;
const ADD_CHUNK = 250;
const FAILED_PAGE = 100;

export interface FailedJob {
  readonly ticket: Ticket;
  readonly reason: string;
}

/** The coordinator's side of BullMQ. */
@Injectable()
export class JobQueue {
  private lostCursor = '0';

  constructor(
    private readonly connection: Connection,
    private readonly board: JobBoard,
    @Inject(QUEUES) private readonly queues: readonly Queue<Ticket>[],
  ) {}

  private queueOf(kernel: KernelName): Queue<Ticket> {
    return this.queues[KERNEL_NAMES.indexOf(kernel)];
  }

  /** Queues jobs of one kernel, at the back or, if `isUrgent`, at the front. */
  async issue(tickets: readonly Ticket[], isUrgent: boolean): Promise<void> {
    for (let start = 0; start < tickets.length; start += ADD_CHUNK) {
      const chunk = tickets.slice(start, start + ADD_CHUNK);
      await this.board.post(chunk);
      await this.queueOf(chunk[0].kernel).addBulk(
        chunk.map((data) => ({ name: 'drops', data, opts: { jobId: data.id, lifo: isUrgent } })),
      );
    }
  }

  /**
   * Jobs that are on the board but neither queued nor delivered, as after a crash while issuing.
   * Each call looks at the next page of the board.
   */
  async lost(): Promise<string[]> {
    const { redis, keys } = this.connection;
    const { cursor, tickets } = await this.board.someIssued(this.lostCursor);
    this.lostCursor = cursor;
    const batch = redis.pipeline();
    for (const { id, kernel } of tickets)
      batch.exists(this.queueOf(kernel).toKey(id)).hexists(keys.shared('inbox'), id);
    const found = await repliesOf<number[]>(batch);
    return tickets.filter((_, i) => found[2 * i] + found[2 * i + 1] === 0).map(({ id }) => id);
  }

  /** Hands over jobs that have used up their attempts, and then forgets them. */
  async takeFailed(handle: (failed: FailedJob) => Promise<void>): Promise<void> {
    for (const queue of this.queues) {
      for (const job of (await queue.getFailed(0, FAILED_PAGE)).filter(Boolean)) {
        await handle({ ticket: job.data, reason: job.failedReason });
        await this.board.withdraw([job.data.id]);
        await job.remove();
      }
    }
  }

  /** For each kernel, how many jobs are waiting, active and delayed. */
  async counts(): Promise<{ kernel: KernelName; counts: Record<string, number> }[]> {
    return Promise.all(
      KERNEL_NAMES.map(async (kernel) => ({
        kernel,
        counts: await this.queueOf(kernel).getJobCounts('waiting', 'active', 'delayed'),
      })),
    );
  }
}

@Module({
  imports: [
    queuesFor(KERNEL_NAMES, {
      // BullMQ would give up for good if Redis were away during its own check.
      skipVersionCheck: true,
      skipWaitingForReady: true,
      skipMetasUpdate: true,
      defaultJobOptions: { attempts: ATTEMPTS, backoff: RETRY_DELAY_MS, removeOnComplete: true },
    }),
  ],
  providers: [JobQueue],
  exports: [JobQueue],
})
export class JobQueueModule {}
