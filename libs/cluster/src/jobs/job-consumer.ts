import { OnWorkerEvent, Processor, WorkerHost } from '@nestjs/bullmq';
import { type DynamicModule, Inject, Logger, Module, type Type } from '@nestjs/common';
import { type Job, Worker, type WorkerOptions } from 'bullmq';
import type { KernelName } from '@libs/cellfree';
import { Connection } from '../redis/connection.js';
import { classifyFault } from '../redis/faults.js';
import { queueName, type Route } from '../redis/keys.js';
import type { OfferedFile } from '../worker-registry.js';
import type { QueuedJob } from './issued-jobs.js';
import { queuesFor } from './queues.js';

export interface ConsumerOptions {
  readonly kernels: readonly KernelName[];
  /** The user's files that it may run. */
  readonly schemes?: readonly OfferedFile[];
  readonly threads: number;
  /** How long after a worker goes silent its jobs are given to another. */
  readonly lockSeconds: number;
}

/** Losing a worker is normal on a cluster. Only a job that outlives this many is taken to kill them. */
const MOST_STALLS = 20;
/** A worker that looks for stalled jobs keeps all others from looking for its own interval. */
const LONGEST_STALL_CHECK_MS = 5000;

type Handler = (job: QueuedJob) => Promise<void>;

abstract class QueueProcessor extends WorkerHost {
  handle?: Handler;
  @Inject(Connection) private readonly connection!: Connection;
  private lastError = '';

  async process({ data }: Job<QueuedJob>): Promise<void> {
    await this.handle?.(data);
  }

  @OnWorkerEvent('error')
  onError(error: Error): void {
    const fault = classifyFault(error);
    // A Redis that is out of clients may refuse only the connection on which jobs are awaited.
    if (fault && fault.kind !== 'away') this.connection.report(fault);
    if (fault || !error.message || error.message === this.lastError) return;
    this.lastError = error.message;
    new Logger('queue').warn(error.message);
  }
}

@Module({})
class JobConsumerModule {}

/** A worker's side of BullMQ: a processor for each of its kernels, and for each route with files in use. */
export class JobConsumer {
  /** By the names of their queues. There are too many sets of files to listen to all that could come. */
  private readonly ofFiles = new Map<string, Worker<QueuedJob>>();
  private readonly closing = new Set<Promise<void>>();
  private isDraining = false;

  constructor(
    private readonly connection: Connection,
    private readonly settings: Omit<WorkerOptions, 'connection'>,
    private readonly processors: readonly QueueProcessor[],
  ) {}

  static register({ kernels, threads, lockSeconds }: ConsumerOptions): DynamicModule {
    const lockDuration = lockSeconds * 1000;
    const settings = {
      autorun: false,
      concurrency: threads,
      lockDuration,
      stalledInterval: Math.min(lockDuration / 2, LONGEST_STALL_CHECK_MS),
      maxStalledCount: MOST_STALLS,
      runRetryDelay: 1000,
      skipVersionCheck: true,
    };
    const routes = kernels.map((kernel) => ({ kernel }));
    const processors = routes.map((route): Type<QueueProcessor> => {
      @Processor(queueName(route), settings)
      class RouteProcessor extends QueueProcessor {}
      return RouteProcessor;
    });
    const consumer = {
      provide: JobConsumer,
      inject: [Connection, ...processors],
      useFactory: (connection: Connection, ...own: QueueProcessor[]) =>
        new JobConsumer(connection, settings, own),
    };
    return {
      module: JobConsumerModule,
      imports: [
        queuesFor(routes, { skipVersionCheck: true, streams: { events: { maxLen: 100 } } }),
      ],
      providers: [...processors, consumer],
      exports: [JobConsumer],
    };
  }

  /** A job that `handle` rejects is tried again. */
  start(handle: Handler): void {
    for (const processor of this.processors) {
      processor.handle = handle;
      processor.worker.run().catch((error: Error) => processor.onError(error));
    }
  }

  /** From now on also takes the jobs of these routes, and of no others with files. */
  listenTo(routes: readonly Route[]): void {
    const names = new Set(this.isDraining ? [] : routes.map(queueName));
    for (const [name, worker] of this.ofFiles) {
      if (names.delete(name)) continue;
      this.ofFiles.delete(name);
      const closed: Promise<void> = worker
        .close()
        .catch(() => undefined)
        .finally(() => this.closing.delete(closed));
      this.closing.add(closed);
    }
    const [{ redis, keys }, [first]] = [this.connection, this.processors];
    const onError = (error: Error): void => first.onError(error);
    for (const name of names) {
      const options = { ...this.settings, connection: redis, prefix: keys.shared('bull') };
      const worker = new Worker<QueuedJob>(name, (job) => first.process(job), options);
      this.ofFiles.set(name, worker.on('error', onError));
      worker.run().catch(onError);
    }
  }

  /** Takes no more jobs, and waits for those it has. */
  async drain(): Promise<void> {
    this.isDraining = true;
    this.listenTo([]);
    await Promise.all([...this.processors.map(({ worker }) => worker.close()), ...this.closing]);
  }
}
