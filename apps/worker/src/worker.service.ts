import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, Logger } from '@nestjs/common';
import { NUMERICS_VERSION, VERSION } from '@libs/cellfree';
import {
  canTake,
  Connection,
  type ConsumerOptions,
  JobConsumer,
  LayoutV1,
  type Route,
  type WorkerInfo,
  WorkerRegistry,
} from '@libs/cluster';
import { FORMAT_VERSION } from '@libs/sweep';
import { Idleness } from './idleness.js';
import { SolverService } from './solver.service.js';

export interface WorkerOptions extends ConsumerOptions {
  /** Leave after this long without a job. */
  readonly idleExitSeconds?: number;
  /** How long running jobs may go on after the signal to stop. */
  readonly drainSeconds: number;
}

export const WORKER_OPTIONS = Symbol('worker options');

const HEARTBEAT_MS = 1000;
/** For the last words to Redis, which may be away. */
const FAREWELL_MS = 2000;
/** A server of this release has named its routes by then. */
const BEATS_FOR_ROUTES = 5;
const LOOK_FOR_EARLIER_MS = 30_000;

/** Settles when `work` does, or after `ms`. */
async function atMost(ms: number, work: Promise<unknown>): Promise<void> {
  const timer = new AbortController();
  await Promise.race([work, sleep(ms, undefined, { signal: timer.signal })]).catch(() => undefined);
  timer.abort();
}

/** A worker's life: it announces itself, takes jobs, and drains. */
@Injectable()
export class WorkerService {
  private readonly id = `${hostname()}-${process.pid}-${randomBytes(2).toString('hex')}`;
  private readonly log = new Logger('worker');
  private isBeating = false;
  private isUnfed = false;
  private nextLookMs = 0;
  private beatsWithoutRoutes = 0;

  constructor(
    @Inject(WORKER_OPTIONS) private readonly options: WorkerOptions,
    private readonly connection: Connection,
    private readonly consumer: JobConsumer,
    private readonly solver: SolverService,
    private readonly registry: WorkerRegistry,
    private readonly earlier: LayoutV1,
  ) {}

  /** Works until `stop`, or until it has been idle for long enough. It fails if it gives up waiting. */
  async work(stop: AbortSignal): Promise<void> {
    const { threads, kernels, schemes, idleExitSeconds = Infinity } = this.options;
    const now = (): number => performance.now() / 1000;
    const idleness = new Idleness(idleExitSeconds, now());
    this.consumer.start((ticket) => this.solver.handle(ticket));
    await atMost(HEARTBEAT_MS, this.beat());
    this.log.log({ msg: 'working', id: this.id, threads, kernels, schemes });
    while (!stop.aborted) {
      await sleep(HEARTBEAT_MS, undefined, { signal: stop }).catch(() => undefined);
      const obstacle = this.obstacle();
      const verdict = idleness.verdict(now(), this.solver.idleSeconds, obstacle !== undefined);
      if (verdict === 'idle') break;
      if (verdict === 'give up' && !stop.aborted) {
        await this.leave(0);
        throw new Error(`the worker gave up waiting, after --idle-exit: ${obstacle}`);
      }
      void this.beat();
    }
    this.log.log({ msg: stop.aborted ? 'draining' : 'idle, so leaving', busy: this.solver.busy });
    await this.leave(this.solver.busy > 0 ? this.options.drainSeconds : 0);
  }

  /** Why no job could come now, if that is so. */
  private obstacle(): string | undefined {
    const { fault, address } = this.connection;
    // A Redis that is out of clients goes on serving those that it has.
    if (fault && (fault.kind !== 'clients' || this.solver.busy === 0))
      return fault.message.replace('Redis', `Redis at ${address}`);
    if (this.isBeating) return `Redis at ${address} does not answer`;
    return this.isUnfed && this.solver.busy === 0
      ? 'sweeps are waiting, but no server feeds the queue; start one with "cellfree serve"'
      : undefined;
  }

  private async leave(drainSeconds: number): Promise<void> {
    const drained = this.consumer.drain();
    await atMost(drainSeconds * 1000, drained);
    this.solver.abortAll();
    await atMost(FAREWELL_MS, Promise.all([drained, this.registry.leave(this.id)]));
  }

  /** It would be why this worker gets no jobs. Said once. */
  private async lookForEarlierServer(): Promise<void> {
    if (this.solver.busy > 0 || performance.now() < this.nextLookMs) return;
    this.nextLookMs = performance.now() + LOOK_FOR_EARLIER_MS;
    if (!(await this.earlier.processes()).hasServer) return;
    this.log.warn('a server of an earlier release runs on this Redis; replace it');
    this.nextLookMs = Infinity;
  }

  /** One at a time, since Redis may keep it waiting for hours. */
  private async beat(): Promise<void> {
    if (this.isBeating) return;
    this.isBeating = true;
    const { fault } = this.connection;
    const { threads, kernels, schemes } = this.options;
    const { busy, jobsDone } = this.solver;
    const info = {
      id: this.id,
      host: hostname(),
      threads,
      busy,
      kernels,
      schemes,
      version: VERSION,
      numerics: NUMERICS_VERSION,
      format: FORMAT_VERSION,
      jobsDone,
      running: this.solver.progress,
      fault: fault?.kind === 'away' ? undefined : fault?.message,
    };
    const [announced] = await Promise.allSettled([
      this.registry.announce(info),
      this.solver.abortUnwanted(),
      this.lookForEarlierServer(),
    ]);
    this.isUnfed = announced.status === 'fulfilled' && announced.value.isUnfed;
    if (announced.status === 'fulfilled') this.follow(announced.value, info);
    this.isBeating = false;
  }

  private follow({ routes, isFed }: { routes?: Route[]; isFed: boolean }, info: WorkerInfo): void {
    if (routes)
      this.consumer.listenTo(
        routes.filter((route) => info.kernels.includes(route.kernel) && canTake(info, route)),
      );
    this.beatsWithoutRoutes =
      isFed && !routes && info.schemes?.length ? this.beatsWithoutRoutes + 1 : 0;
    if (this.beatsWithoutRoutes === BEATS_FOR_ROUTES)
      this.log.warn(
        'the server is of release 0.2, and gives this worker no job with a file of yours; replace it',
      );
  }
}
