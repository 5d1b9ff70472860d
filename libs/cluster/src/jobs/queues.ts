import { BullModule, getQueueToken } from '@nestjs/bullmq';
import { type DynamicModule, Module } from '@nestjs/common';
import type { Queue, QueueOptions } from 'bullmq';
import type { KernelName } from '@libs/cellfree';
import { Connection } from '../redis/connection.js';
import { queueName } from '../redis/keys.js';

/** Provides the queues, in the order of their kernels. */
export const QUEUES = Symbol('queues');

@Module({})
class QueuesModule {}

/** A BullMQ queue for each kernel, on the shared connection. */
export function queuesFor(
  kernels: readonly KernelName[],
  options: Partial<QueueOptions>,
): DynamicModule {
  const queues = kernels.map((kernel) => ({
    name: queueName(kernel),
    inject: [Connection],
    useFactory: ({ redis, keys }: Connection) => ({
      ...options,
      connection: redis,
      prefix: keys.shared('bull'),
    }),
  }));
  const all = {
    provide: QUEUES,
    inject: queues.map(({ name }) => getQueueToken(name)),
    // The connection logs its own errors. Without a listener, BullMQ prints each with its stack.
    useFactory: (...own: Queue[]) => own.map((queue) => queue.on('error', () => undefined)),
  };
  return {
    module: QueuesModule,
    imports: [BullModule.registerQueueAsync(...queues)],
    providers: [all],
    exports: [QUEUES],
  };
}
