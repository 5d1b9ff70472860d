import { randomBytes } from 'node:crypto';
import {
  Injectable,
  Logger,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { type KernelName, NUMERICS_VERSION } from '@libs/cellfree';
import {
  ableWorkers,
  Connection,
  Duty,
  isRedisOutage,
  JobBoard,
  JobQueue,
  LedgerRepository,
  type StoredSweep,
  type SweepHead,
  SweepRepository,
  type Ticket,
  type WorkerInfo,
  WorkerRegistry,
} from '@libs/cluster';
import { commonKernel, planJobs, progressOfGroup } from '@libs/sweep';
import { TakeOverService } from './take-over.service.js';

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

/** Keeps a bounded backlog of jobs in the queue, in equal shares for the active sweeps. */
@Injectable()
export class FeederService implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly log = new Logger('feeder');
  private duty?: Duty;
  private workers: WorkerInfo[] = [];
  private tidiedMs = -Infinity;
  private nextRoundMs = 0;
  /** The length of each sweep's latest jobs. Only a hint. */
  private readonly jobSeconds = new Map<string, number>();
  /** Sweeps that had fewer jobs than were last asked of them. Only a hint too. */
  private readonly sated = new Set<string>();

  constructor(
    private readonly connection: Connection,
    private readonly sweeps: SweepRepository,
    private readonly ledgers: LedgerRepository,
    private readonly board: JobBoard,
    private readonly queue: JobQueue,
    private readonly registry: WorkerRegistry,
    private readonly takeOver: TakeOverService,
  ) {}

  onApplicationBootstrap(): void {
    this.duty = new Duty(this.connection, 'feeder', () => this.feedAll());
  }

  async onModuleDestroy(): Promise<void> {
    await this.duty?.stop();
  }

  private async feedAll(): Promise<boolean> {
    if (performance.now() - this.tidiedMs > TIDY_EVERY_MS) await this.tidy();
    if (performance.now() < this.nextRoundMs) return true;
    const heads = (await this.sweeps.active()).filter(
      ({ numerics }) => numerics === NUMERICS_VERSION,
    );
    if (heads.length === 0) {
      this.jobSeconds.clear();
      this.sated.clear();
      return false;
    }
    if (this.workers.length === 0 || heads.some(({ kernel }) => kernel === 'auto'))
      this.workers = await this.registry.list();
    // The board is read before the ledgers, so that a job merged in between is in both, not neither.
    const issued = await this.board.issued();
    const sweeps = heads.map((head) => ({
      head,
      own: issued.filter((ticket) => ticket.sweep === head.id),
      threads: ableWorkers(this.workers, head.kernel).reduce(
        (sum, { threads }) => sum + threads,
        0,
      ),
    }));
    // What a sweep cannot use of its share goes to the others.
    const sated = sweeps.filter(({ head, threads }) => threads === 0 || this.sated.has(head.id));
    const taken = sated.reduce((sum, { own, threads }) => sum + (threads > 0 ? own.length : 0), 0);
    this.nextRoundMs = performance.now() + this.restMs(issued.length, heads);
    let wasBusy = false;
    for (const { head, own, threads } of sweeps) {
      const { id, kernel } = head;
      if (kernel === 'auto') {
        wasBusy = (await this.settleKernel(id)) || wasBusy;
        continue;
      }
      if (head.isSearching) {
        // It may take seconds. If it fails, the next round starts it again.
        this.takeOver.search(id).catch((error: Error) => {
          if (!isRedisOutage(error)) this.log.error(error.message);
        });
        continue;
      }
      const backlog = this.backlog(id, threads);
      const hungry = sweeps.length - sated.length + Number(this.sated.has(id));
      const share = Math.max(backlog / sweeps.length, (backlog - taken) / Math.max(1, hungry));
      const wanted = Math.max(0, Math.min(MOST_JOBS_PER_ROUND, Math.ceil(share) - own.length));
      if (wanted === MOST_JOBS_PER_ROUND && !this.sated.has(id)) this.nextRoundMs = 0;
      // Without a worker nothing is issued, but an extension that needs no drops can still finish.
      const sweep = wanted > 0 || threads === 0 ? await this.sweeps.expand(head) : undefined;
      if (sweep) wasBusy = (await this.feed(sweep, kernel, own, wanted, threads)) || wasBusy;
    }
    return wasBusy;
  }

  private backlog(id: string, threads: number): number {
    const perThread = Math.min(
      MOST_JOBS_PER_THREAD,
      BACKLOG_SECONDS / (this.jobSeconds.get(id) ?? 1),
    );
    return Math.max(2 * threads, Math.min(MOST_SHORT_JOBS, perThread * threads));
  }

  private restMs(issued: number, heads: readonly SweepHead[]): number {
    const shortest = Math.min(...heads.map(({ id }) => this.jobSeconds.get(id) ?? Infinity));
    const backlogMs = 1000 * Math.max(BACKLOG_SECONDS, shortest);
    return Math.min(REST_MS_PER_JOB * issued, backlogMs / LEAST_ROUNDS_PER_BACKLOG);
  }

  private async settleKernel(id: string): Promise<boolean> {
    const kernel = commonKernel(ableWorkers(this.workers, 'auto').map(({ kernels }) => kernels));
    if (kernel) await this.sweeps.settleKernel(id, kernel);
    return kernel !== undefined;
  }

  private async feed(
    sweep: StoredSweep,
    kernel: KernelName,
    issued: readonly Ticket[],
    wanted: number,
    threads: number,
  ): Promise<boolean> {
    const { id } = sweep;
    const byGroup = new Map<number, Ticket[]>();
    for (const ticket of issued)
      if (!byGroup.get(ticket.group)?.push(ticket)) byGroup.set(ticket.group, [ticket]);
    const window = byGroup.size + wanted + SPARE_GROUPS;
    const open = await this.ledgers.open(sweep, window);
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

    const isLast = groups.length === open.length && open.length < window;
    const jobs = planJobs(candidates, { sweep, ledgers, jobs: wanted, threads, isLast });
    if (jobs.length < wanted) this.sated.add(id);
    else this.sated.delete(id);
    if (jobs.length === 0) return finished.length > 0;
    this.jobSeconds.set(id, jobs.reduce((sum, job) => sum + job.expectedSeconds, 0) / jobs.length);
    const tickets = jobs.map(({ group, points, from, to }) => ({
      id: `job-${randomBytes(8).toString('hex')}`,
      sweep: id,
      kernel,
      group,
      points,
      from,
      to,
    }));
    // A sweep's first jobs go before the backlog of the others.
    await this.queue.issue(tickets, sweep.state === 'queued' && issued.length === 0);
    return true;
  }

  private async tidy(): Promise<void> {
    this.workers = await this.registry.list();
    await this.queue.takeFailed(async ({ ticket, reason }) => {
      this.log.error({
        msg: 'a job failed for good',
        sweep: ticket.sweep,
        group: ticket.group,
        from: ticket.from,
        reason,
      });
      const sweep = await this.sweeps.find(ticket.sweep);
      if (sweep) await this.board.fail(sweep, ticket, reason, true);
    });
    await this.board.withdraw(await this.queue.lost());
    this.tidiedMs = performance.now();
  }
}
