export { ClusterModule } from './cluster.module.js';
export { type Delivery, IssuedJobs, type QueuedJob } from './jobs/issued-jobs.js';
export { type ConsumerOptions, JobConsumer } from './jobs/job-consumer.js';
export {
  agreeOnVersions,
  canTake,
  findNeeds,
  type Partition,
  partitionSweep,
} from './jobs/routing.js';
export { JobQueue, JobQueueModule } from './jobs/job-queue.js';
export { jsonLogger } from './logger.js';
export { leastAcl } from './redis/commands.js';
export { type ClusterOptions, Connection } from './redis/connection.js';
export { LeaderLoop } from './redis/leader-loop.js';
export { FAULT_KINDS, type FaultKind, isRedisOutage, RedisFault } from './redis/faults.js';
export { RedisHealth } from './redis/health.js';
export { LayoutV1 } from './sweeps/layout-v1.js';
export { LedgerImporter } from './sweeps/ledger-importer.js';
export { KeptRepository } from './sweeps/kept.repository.js';
export { LedgerRepository } from './sweeps/ledger.repository.js';
export type { StoredSweep, SweepHead } from './sweeps/stored-sweep.js';
export { type Creation, SweepRepository } from './sweeps/sweep.repository.js';
export {
  ableWorkers,
  autoKernel,
  addJobs,
  NO_JOBS,
  type OfferedFile,
  type RunningJobs,
  type WorkerInfo,
  WorkerRegistry,
} from './worker-registry.js';
export type { Route } from './redis/keys.js';
