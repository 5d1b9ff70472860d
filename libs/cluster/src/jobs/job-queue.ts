import { Inject, Injectable, Module } from '@nestjs/common';
import { Queue } from 'bullmq';
import { KERNEL_NAMES, type KernelName } from '@libs/cellfree';
import { Connection } from '../redis/connection.js';
import { queueName, type Route } from '../redis/keys.js';
import { IssuedJobs, type QueuedJob } from './issued-jobs.js';
import { QUEUES, queuesFor } from './queues.js';

const ATTEMPTS = 3;
const RETRY_DELAY_MS = 1000;
const ADD_CHUNK = 250;
const FAILED_PAGE = 100;

const OPTIONS = {
  // BullMQ would give up for good if Redis were away during its own check.
  skipVersionCheck: true,
  skipWaitingForReady: true,
  skipMetasUpdate: true,
  defaultJobOptions: { attempts: ATTEMPTS, backoff: RETRY_DELAY_MS, removeOnComplete: true },
};

export interface JobCounts {
  readonly kernel: KernelName;
  readonly counts: Record<string, number>;
}

export interface FailedJob {
  readonly job: QueuedJob;
  readonly reason: string;
}

/** The coordinator's side of BullMQ. */
@Injectable()
export class JobQueue {
  /** By their names. Users' files come and go, so their queues are no providers. */
  private readonly ofFiles = new Map<string, { route: Route; queue: Queue<QueuedJob> }>();

  constructor(
    private readonly connection: Connection,
    private readonly issued: IssuedJobs,
    @Inject(QUEUES) private readonly queues: readonly Queue<QueuedJob>[],
  ) {}

  private queueOf(route: Route): Queue<QueuedJob> {
    if (!route.files) return this.queues[KERNEL_NAMES.indexOf(route.kernel)];
    const name = queueName(route);
    const known = this.ofFiles.get(name)?.queue;
    if (known) return known;
    const { redis, keys } = this.connection;
    const queue = new Queue<QueuedJob>(name, {
      ...OPTIONS,
      connection: redis,
      prefix: keys.shared('bull'),
    });
    this.ofFiles.set(name, {
      route: { kernel: route.kernel, files: route.files },
      queue: queue.on('error', () => undefined),
    });
    return queue;
  }

  private all(): { route: Route; queue: Queue<QueuedJob> }[] {
    const ofKernels = KERNEL_NAMES.map((kernel, i) => ({
      route: { kernel },
      queue: this.queues[i],
    }));
    return [...ofKernels, ...this.ofFiles.values()];
  }

  /** From now on looks after the queues of these routes, and of no others with files, and tells the workers. */
  async attend(routes: readonly Route[]): Promise<void> {
    const wanted = new Set(routes.map((route) => this.queueOf(route)));
    for (const [name, { queue }] of this.ofFiles) {
      if (wanted.has(queue)) continue;
      this.ofFiles.delete(name);
      await queue.close();
    }
    const { redis, keys } = this.connection;
    const text = JSON.stringify([...this.ofFiles.values()].map(({ route }) => route));
    if ((await redis.get(keys.shared('routes'))) !== text)
      await redis.set(keys.shared('routes'), text);
  }

  /** Queues jobs of one route, at the back or, if `isUrgent`, at the front. */
  async issue(jobs: readonly QueuedJob[], isUrgent: boolean): Promise<void> {
    for (let start = 0; start < jobs.length; start += ADD_CHUNK) {
      const chunk = jobs.slice(start, start + ADD_CHUNK);
      await this.issued.post(chunk);
      await this.queueOf(chunk[0]).addBulk(
        chunk.map((data) => ({ name: 'drops', data, opts: { jobId: data.id, lifo: isUrgent } })),
      );
    }
  }

  /**
   * Forgets the issued jobs that are neither queued nor delivered: after a crash while issuing,
   * or where Redis stopped a script of BullMQ half-way and left a job in none of its lists. So it
   * does those that no worker can take, since other points may be in them. To err costs only time.
   */
  async withdrawLost(canBeTaken: (route: Route) => boolean): Promise<void> {
    const jobs = await this.issued.list();
    if (jobs.length === 0) return;
    const { redis, keys } = this.connection;
    const queues = [...new Set(jobs.map((job) => this.queueOf(job)))];
    const lists = await Promise.all(
      queues.map((queue) => queue.getRanges(['wait', 'active', 'delayed', 'failed'], 0, -1)),
    );
    // Last, since a job is delivered before it leaves its queue.
    const delivered = new Set(await redis.hkeys(keys.shared('inbox')));
    const queued = new Set(lists.flat());
    const pending = jobs.filter(({ id }) => !delivered.has(id));
    const lost = pending.filter((job) => !queued.has(job.id) || !canBeTaken(job));
    await this.issued.withdraw(lost.map(({ id }) => id));
    for (const job of lost.filter(({ id }) => !queued.has(id)))
      await this.queueOf(job).remove(job.id);
  }

  /** Hands over jobs that have used up their attempts, and then forgets them. */
  async takeFailed(handle: (failed: FailedJob) => Promise<void>): Promise<void> {
    for (const { queue } of this.all()) {
      for (const job of (await queue.getFailed(0, FAILED_PAGE)).filter(Boolean)) {
        await handle({ job: job.data, reason: job.failedReason });
        await this.issued.withdraw([job.data.id]);
        await job.remove();
      }
    }
  }

  /** For each kernel, how many jobs are waiting, active and delayed. */
  async counts(): Promise<JobCounts[]> {
    const totals = KERNEL_NAMES.map((kernel): JobCounts => ({ kernel, counts: {} }));
    for (const { route, queue } of this.all()) {
      const { counts } = totals[KERNEL_NAMES.indexOf(route.kernel)];
      const own = await queue.getJobCounts('waiting', 'active', 'delayed');
      for (const [state, jobs] of Object.entries(own)) counts[state] = (counts[state] ?? 0) + jobs;
    }
    return totals;
  }
}

@Module({
  imports: [
    queuesFor(
      KERNEL_NAMES.map((kernel) => ({ kernel })),
      OPTIONS,
    ),
  ],
  providers: [JobQueue],
  exports: [JobQueue],
})
export class JobQueueModule {}
