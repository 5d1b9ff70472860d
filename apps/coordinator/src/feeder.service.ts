import { randomBytes } from 'node:crypto';
import {
  Injectable,
  Logger,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { type KernelName, NUMERICS_VERSION } from '@libs/cellfree';
import {
  autoKernel,
  canTake,
  Connection,
  findNeeds,
  isRedisOutage,
  IssuedJobs,
  JobQueue,
  LeaderLoop,
  LedgerRepository,
  type Partition,
  partitionSweep,
  type QueuedJob,
  type StoredSweep,
  type SweepHead,
  SweepRepository,
  type WorkerInfo,
  WorkerRegistry,
} from '@libs/cluster';
import { listFilesCalled, planJobs, progressOfGroup } from '@libs/sweep';
import { ReuseService } from './reuse.service.js';

/** Each thread has a job running and one waiting, or as many short ones as last this long. */
const BACKLOG_SECONDS = 0.5;
const MOST_JOBS_PER_THREAD = 200;
const MOST_SHORT_JOBS = 5000;
/** Groups looked at beyond those that the wanted jobs need. */
const SPARE_GROUPS = 32;
/** Bounds how long a round holds the event loop. */
const MOST_JOBS_PER_ROUND = 2000;
/** A round looks at every job that is out, so a large backlog is topped up less often. */
const REST_MS_PER_JOB = 0.1;
const LEAST_ROUNDS_PER_BACKLOG = 5;
const TIDY_EVERY_MS = 1000;

/** A partition of an active sweep, and its jobs that are out. */
interface Feed extends Partition {
  readonly head: SweepHead;
  readonly name: string;
  readonly own: readonly QueuedJob[];
}

/** Keeps a bounded backlog of jobs in the queue, in equal shares for the active sweeps. */
@Injectable()
export class FeederService implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly log = new Logger('feeder');
  private loop?: LeaderLoop;
  private workers: WorkerInfo[] = [];
  private tidiedMs = -Infinity;
  private nextRoundMs = 0;
  /** The length of each partition's latest jobs. Only a hint. */
  private readonly jobSeconds = new Map<string, number>();
  /** Partitions that had fewer jobs than were last asked of them. Only a hint too. */
  private readonly saturated = new Set<string>();
  /** Where a partition looks next, if the first open groups are waiting for another partition. */
  private readonly offsets = new Map<string, number>();

  constructor(
    private readonly connection: Connection,
    private readonly sweeps: SweepRepository,
    private readonly ledgers: LedgerRepository,
    private readonly issued: IssuedJobs,
    private readonly queue: JobQueue,
    private readonly registry: WorkerRegistry,
    private readonly reuse: ReuseService,
  ) {}

  onApplicationBootstrap(): void {
    this.loop = new LeaderLoop(this.connection, 'feeder', () => this.feedAll());
  }

  async onModuleDestroy(): Promise<void> {
    await this.loop?.stop();
  }

  private async feedAll(): Promise<boolean> {
    if (performance.now() - this.tidiedMs > TIDY_EVERY_MS) await this.tidy();
    if (performance.now() < this.nextRoundMs) return true;
    const heads = (await this.sweeps.active()).filter(
      ({ numerics }) => numerics === NUMERICS_VERSION,
    );
    if (heads.length === 0) {
      this.jobSeconds.clear();
      this.saturated.clear();
      this.offsets.clear();
      return false;
    }
    if (this.workers.length === 0 || heads.some(({ kernel }) => kernel === 'auto'))
      this.workers = await this.registry.list();
    // Issued jobs are read before the ledgers, so that a job merged in between is in both, not neither.
    const issued = await this.issued.list();
    const feeds = heads.flatMap((head) => this.feedsOf(head, issued));
    this.nextRoundMs = performance.now() + this.restMs(issued.length, feeds);
    // All at once, since feeding one changes what is known of it.
    const shares = feeds.map((feed) => this.jobsWanted(feed, feeds, heads.length));
    let wasBusy = false;
    for (const [i, feed] of feeds.entries()) {
      const { head, name, threads } = feed;
      const { id, kernel } = head;
      if (kernel === 'auto') {
        wasBusy = (await this.settleKernel(id)) || wasBusy;
        continue;
      }
      if (head.isSearching) {
        // It may take seconds. If it fails, the next round starts it again.
        this.reuse.search(id).catch((error: Error) => {
          if (!isRedisOutage(error)) this.log.error(error.message);
        });
        continue;
      }
      const wanted = Math.min(MOST_JOBS_PER_ROUND, shares[i]);
      if (wanted === MOST_JOBS_PER_ROUND && !this.saturated.has(name)) this.nextRoundMs = 0;
      // Without a worker nothing is issued, but an extension that needs no drops can still finish.
      const sweep = wanted > 0 || threads === 0 ? await this.sweeps.expand(head) : undefined;
      const all = issued.filter((job) => job.sweep === id);
      if (sweep) wasBusy = (await this.feed(sweep, kernel, feed, all, wanted)) || wasBusy;
    }
    return wasBusy;
  }

  private feedsOf(head: SweepHead, issued: readonly QueuedJob[]): Feed[] {
    const queued = issued.filter(({ sweep }) => sweep === head.id);
    const partitions = partitionSweep(head, this.workers);
    // A job that calls no file has a route without them, whatever else its partition has.
    const plain = partitions[0];
    return partitions.map((partition) => ({
      ...partition,
      head,
      name: `${head.id} ${partition.files?.join()}`,
      own: queued.filter(({ files }) =>
        files?.length ? files.join() === partition.files?.join() : partition === plain,
      ),
    }));
  }

  /** An equal share of the backlog for each sweep. What one cannot use goes to the others. */
  private jobsWanted(
    { head, name, own, threads }: Feed,
    feeds: readonly Feed[],
    sweeps: number,
  ): number {
    const isSaturated = (feed: Feed): boolean =>
      feed.threads === 0 || this.saturated.has(feed.name);
    const taken = feeds
      .filter((feed) => isSaturated(feed) && feed.threads > 0)
      .reduce((sum, feed) => sum + feed.own.length, 0);
    const wanting = new Set([
      head,
      ...feeds.flatMap((feed) => (isSaturated(feed) ? [] : feed.head)),
    ]);
    const perThread = Math.min(
      MOST_JOBS_PER_THREAD,
      BACKLOG_SECONDS / (this.jobSeconds.get(name) ?? 1),
    );
    const backlog = Math.max(2 * threads, Math.min(MOST_SHORT_JOBS, perThread * threads));
    const share = Math.max(backlog / sweeps, (backlog - taken) / wanting.size);
    return Math.max(0, Math.ceil(share) - own.length);
  }

  private restMs(issued: number, feeds: readonly Feed[]): number {
    const shortest = Math.min(...feeds.map(({ name }) => this.jobSeconds.get(name) ?? Infinity));
    const backlogMs = 1000 * Math.max(BACKLOG_SECONDS, shortest);
    return Math.min(REST_MS_PER_JOB * issued, backlogMs / LEAST_ROUNDS_PER_BACKLOG);
  }

  private async settleKernel(id: string): Promise<boolean> {
    const kernel = autoKernel(this.workers);
    if (kernel) await this.sweeps.settleKernel(id, kernel);
    return kernel !== undefined;
  }

  private async feed(
    sweep: StoredSweep,
    kernel: KernelName,
    { name, threads, includes, files = [] }: Feed,
    issued: readonly QueuedJob[],
    wanted: number,
  ): Promise<boolean> {
    const { id } = sweep;
    const byGroup = new Map<number, QueuedJob[]>();
    for (const job of issued) if (!byGroup.get(job.group)?.push(job)) byGroup.set(job.group, [job]);
    const window = byGroup.size + wanted + SPARE_GROUPS;
    const offset = this.offsets.get(name) ?? 0;
    const open = await this.ledgers.open(sweep, window, offset);
    // Groups without a job come first, so where they are enough the others need not be read.
    const idle = open.filter((group) => !byGroup.has(group));
    const groups = idle.length >= wanted + SPARE_GROUPS ? idle : open;
    const ledgers = await this.ledgers.readGroups(sweep, groups);
    const candidates = groups
      .map((group) => ({ group, issued: byGroup.get(group) ?? [] }))
      .sort((a, b) => a.issued.length - b.issued.length);

    // An extension opens every group, those that need nothing more too.
    const finished = groups.filter((group) => progressOfGroup(sweep, group, ledgers).isFinished);
    if (finished.length > 0)
      await this.ledgers.commit(sweep, { groups: finished, before: ledgers, changed: new Map() });

    const isLast = offset === 0 && groups.length === open.length && open.length < window;
    const jobs = planJobs(candidates, { sweep, ledgers, jobs: wanted, threads, isLast, includes });
    if (jobs.length < wanted) {
      this.saturated.add(name);
      this.offsets.set(
        name,
        sweep.spec.schemeDigests && open.length === window ? offset + window : 0,
      );
    } else {
      this.saturated.delete(name);
    }
    if (jobs.length === 0) return finished.length > 0;
    this.jobSeconds.set(
      name,
      jobs.reduce((sum, job) => sum + job.expectedSeconds, 0) / jobs.length,
    );
    const queued = jobs.map(({ group, points, from, to }) => ({
      id: `job-${randomBytes(8).toString('hex')}`,
      sweep: id,
      kernel,
      ...findNeeds(sweep, listFilesCalled(points, sweep).size > 0 ? files : []),
      group,
      points,
      from,
      to,
    }));
    // A sweep's first jobs go before the backlog of the others.
    const isFirst = sweep.state === 'queued' && issued.length === 0;
    for (const hasFiles of [false, true])
      await this.queue.issue(
        queued.filter((job) => Boolean(job.files?.length) === hasFiles),
        isFirst,
      );
    return true;
  }

  /** Jobs that are out keep their route, though the workers and so the partitions may change. */
  private async attend(heads: readonly SweepHead[]): Promise<void> {
    const coming = heads.flatMap((head) => {
      const { kernel } = head;
      const needs = [findNeeds(head, []), ...partitionSweep(head, this.workers)];
      return kernel === 'auto' ? [] : needs.map(({ files }) => ({ kernel, files }));
    });
    await this.queue.attend([...coming, ...(await this.issued.list())]);
  }

  private async tidy(): Promise<void> {
    this.workers = await this.registry.list();
    await this.queue.takeFailed(async ({ job, reason }) => {
      this.log.error({
        msg: 'a job failed for good',
        sweep: job.sweep,
        group: job.group,
        from: job.from,
        reason,
      });
      const sweep = await this.sweeps.find(job.sweep);
      if (sweep) await this.issued.fail(sweep, job, reason, true);
    });
    await this.queue.withdrawLost(
      (route) => !route.files || this.workers.some((worker) => canTake(worker, route)),
    );
    await this.attend(await this.sweeps.active());
    this.tidiedMs = performance.now();
  }
}
