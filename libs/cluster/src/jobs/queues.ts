import { BullModule, getQueueToken } from '@nestjs/bullmq';
import { type DynamicModule, Module } from '@nestjs/common';
import type { Queue, QueueOptions } from 'bullmq';
import { Connection } from '../redis/connection.js';
import { queueName, type Route } from '../redis/keys.js';

/** Provides the queues, in the order of their routes. */
export const QUEUES = Symbol('queues');

@Module({})
class QueuesModule {}

/** A BullMQ queue for each route, on the shared connection. */
export function queuesFor(routes: readonly Route[], options: Partial<QueueOptions>): DynamicModule {
  const queues = routes.map((route) => ({
    name: queueName(route),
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
