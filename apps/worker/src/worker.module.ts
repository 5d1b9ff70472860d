import { type DynamicModule, Module } from '@nestjs/common';
import { ClusterModule, type Connection, JobConsumer } from '@libs/cluster';
import { ThreadPool } from '@libs/local';
import { SolverService } from './solver.service.js';
import { WORKER_OPTIONS, type WorkerOptions, WorkerService } from './worker.service.js';

@Module({ providers: [SolverService, WorkerService] })
export class WorkerModule {
  static on(
    connection: Connection,
    pool: Pick<ThreadPool, 'threads' | 'solve'>,
    options: WorkerOptions,
  ): DynamicModule {
    return {
      module: WorkerModule,
      imports: [ClusterModule.on(connection), JobConsumer.register(options)],
      providers: [
        { provide: WORKER_OPTIONS, useValue: options },
        { provide: ThreadPool, useValue: pool },
      ],
    };
  }
}
