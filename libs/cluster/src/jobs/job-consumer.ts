import { OnWorkerEvent, Processor, WorkerHost } from '@nestjs/bullmq';
import { type DynamicModule, Inject, Logger, Module, type Type } from '@nestjs/common';
import type { Job } from 'bullmq';
import type { KernelName } from '@libs/cellfree';
import { Connection } from '../redis/connection.js';
import { classifyFault } from '../redis/faults.js';
import { queueName } from '../redis/keys.js';
import type { OfferedScheme } from '../worker-registry.js';
import type { QueuedJob } from './issued-jobs.js';
import { queuesFor } from './queues.js';

export interface ConsumerOptions {
  readonly kernels: readonly KernelName[];
  /** The users' schemes that it may run. */
  readonly schemes?: readonly OfferedScheme[];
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

/** A worker's side of BullMQ: one processor for each kernel that it has, alone and with each scheme. */
export class JobConsumer {
  constructor(private readonly processors: readonly QueueProcessor[]) {}

  static register({ kernels, schemes = [], threads, lockSeconds }: ConsumerOptions): DynamicModule {
    const lockDuration = lockSeconds * 1000;
    const digests = [undefined, ...new Set(schemes.map(({ digest }) => digest))];
    const routes = kernels.flatMap((kernel) => digests.map((scheme) => ({ kernel, scheme })));
    const processors = routes.map((route): Type<QueueProcessor> => {
      @Processor(queueName(route), {
        autorun: false,
        concurrency: threads,
        lockDuration,
        stalledInterval: Math.min(lockDuration / 2, LONGEST_STALL_CHECK_MS),
        maxStalledCount: MOST_STALLS,
        runRetryDelay: 1000,
        skipVersionCheck: true,
      })
      class RouteProcessor extends QueueProcessor {}
      return RouteProcessor;
    });
    const consumer = {
      provide: JobConsumer,
      inject: processors,
      useFactory: (...own: QueueProcessor[]) => new JobConsumer(own),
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

  /** Takes no more jobs, and waits for those it has. */
  async drain(): Promise<void> {
    await Promise.all(this.processors.map(({ worker }) => worker.close()));
  }
}
