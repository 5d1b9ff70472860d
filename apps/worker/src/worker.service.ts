import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, Logger } from '@nestjs/common';
import { NUMERICS_VERSION, VERSION } from '@libs/cellfree';
import { Connection, type ConsumerOptions, JobConsumer, WorkerRegistry } from '@libs/cluster';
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

  constructor(
    @Inject(WORKER_OPTIONS) private readonly options: WorkerOptions,
    private readonly connection: Connection,
    private readonly consumer: JobConsumer,
    private readonly solver: SolverService,
    private readonly registry: WorkerRegistry,
  ) {}

  /** Works until `stop`, or until it has been idle for long enough. */
  async work(stop: AbortSignal): Promise<void> {
    const { threads, kernels, idleExitSeconds = Infinity, drainSeconds } = this.options;
    this.consumer.start((ticket) => this.solver.handle(ticket));
    await this.beat();
    this.log.log({ msg: 'working', id: this.id, threads, kernels });
    while (!stop.aborted && this.solver.idleSeconds < idleExitSeconds) {
      await sleep(HEARTBEAT_MS, undefined, { signal: stop }).catch(() => undefined);
      await this.beat();
    }

    this.log.log({ msg: stop.aborted ? 'draining' : 'idle, so leaving', busy: this.solver.busy });
    const drained = this.consumer.drain();
    await atMost(this.solver.busy > 0 ? drainSeconds * 1000 : 0, drained);
    this.solver.abortAll();
    await atMost(FAREWELL_MS, Promise.all([drained, this.registry.leave(this.id)]));
  }

  private async beat(): Promise<void> {
    if (!this.connection.isReady) return;
    const { threads, kernels } = this.options;
    const { busy, jobsDone } = this.solver;
    const info = {
      id: this.id,
      host: hostname(),
      threads,
      busy,
      kernels,
      version: VERSION,
      numerics: NUMERICS_VERSION,
      jobsDone,
    };
    await atMost(
      HEARTBEAT_MS,
      Promise.all([this.registry.announce(info), this.solver.abortUnwanted()]),
    );
  }
}
