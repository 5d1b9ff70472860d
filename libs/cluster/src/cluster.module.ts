import { type DynamicModule, Module } from '@nestjs/common';
import { IssuedJobs } from './jobs/issued-jobs.js';
import { Connection } from './redis/connection.js';
import { LedgerImporter } from './sweeps/ledger-importer.js';
import { KeptRepository } from './sweeps/kept.repository.js';
import { LayoutV1 } from './sweeps/layout-v1.js';
import { RedisHealth } from './redis/health.js';
import { LedgerRepository } from './sweeps/ledger.repository.js';
import { SweepRepository } from './sweeps/sweep.repository.js';
import { WorkerRegistry } from './worker-registry.js';

@Module({})
export class ClusterModule {
  /** Whoever opened the connection closes it, after the application. */
  static on(connection: Connection): DynamicModule {
    const providers = [
      { provide: Connection, useValue: connection },
      SweepRepository,
      LedgerRepository,
      KeptRepository,
      LedgerImporter,
      LayoutV1,
      IssuedJobs,
      WorkerRegistry,
      RedisHealth,
    ];
    return { module: ClusterModule, global: true, providers, exports: providers };
  }
}
