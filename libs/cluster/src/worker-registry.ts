import { Injectable } from '@nestjs/common';
import { type KernelName, NUMERICS_VERSION } from '@libs/cellfree';
import { commonKernel } from '@libs/sweep';
import { Connection, awaitReplies } from './redis/connection.js';
import type { Route } from './redis/keys.js';

/** Jobs of one sweep that have started and not ended. */
export interface RunningJobs {
  readonly jobs: number;
  /** The drops of points that they have done. */
  readonly done: number;
  /** How long the oldest has run. */
  readonly seconds: number;
}

export const NO_JOBS: RunningJobs = { jobs: 0, done: 0, seconds: 0 };

export function addJobs(a: RunningJobs, b = NO_JOBS): RunningJobs {
  return { jobs: a.jobs + b.jobs, done: a.done + b.done, seconds: Math.max(a.seconds, b.seconds) };
}

/** A user's file that a worker was told it may run. */
export interface OfferedFile {
  readonly name: string;
  readonly digest: string;
  /** The keys of a sweep under which it may be named. */
  readonly keys?: readonly string[];
}

export interface WorkerInfo {
  readonly id: string;
  readonly host: string;
  readonly threads: number;
  readonly busy: number;
  readonly kernels: readonly KernelName[];
  readonly schemes?: readonly OfferedFile[];
  readonly version: string;
  readonly numerics: number;
  /** The newest format of results that it knows. Release 0.2 does not say. */
  readonly format?: number;
  readonly jobsDone: number;
  /** By the id of their sweep. */
  readonly running?: Readonly<Record<string, RunningJobs>>;
  /** What Redis refuses this worker, if anything. */
  readonly fault?: string;
}

/** A worker that has not announced itself for this long is gone. */
const PRESENCE_MS = 10_000;

/** The workers that can take jobs of this release's numerics, for this kernel or for any. */
export function ableWorkers(
  workers: readonly WorkerInfo[],
  kernel: KernelName | 'auto',
): WorkerInfo[] {
  return workers.filter(
    ({ numerics, kernels }) =>
      numerics === NUMERICS_VERSION && (kernel === 'auto' || kernels.includes(kernel)),
  );
}

/** What `kernel: auto` comes to on these workers. */
export function autoKernel(workers: readonly WorkerInfo[]): KernelName | undefined {
  return commonKernel(ableWorkers(workers, 'auto').map(({ kernels }) => kernels));
}

@Injectable()
export class WorkerRegistry {
  constructor(private readonly connection: Connection) {}

  /** Says too whether sweeps wait with no server to feed them, and which routes with files have jobs. */
  async announce(
    worker: WorkerInfo,
  ): Promise<{ isUnfed: boolean; isFed: boolean; routes?: Route[] }> {
    const { redis, keys } = this.connection;
    const [, , active, feeders, routes] = await awaitReplies<
      [string, number, number, number, string | null]
    >(
      redis
        .pipeline()
        .set(keys.named('worker', worker.id), JSON.stringify(worker), 'PX', PRESENCE_MS)
        .sadd(keys.shared('workers'), worker.id)
        .exists(keys.shared('active'))
        .exists(keys.named('lease', 'feeder'))
        .get(keys.shared('routes')),
    );
    return {
      isUnfed: active > feeders,
      isFed: feeders > 0,
      routes: routes === null ? undefined : (JSON.parse(routes) as Route[]),
    };
  }

  async leave(id: string): Promise<void> {
    await this.connection.redis.del(this.connection.keys.named('worker', id));
  }

  async list(): Promise<WorkerInfo[]> {
    const { redis, keys } = this.connection;
    const ids = (await redis.smembers(keys.shared('workers'))).sort();
    if (ids.length === 0) return [];
    const texts = await redis.mget(ids.map((id) => keys.named('worker', id)));
    const gone = ids.filter((_, i) => texts[i] === null);
    // Only tidying, which a read-only Redis refuses.
    if (gone.length > 0) await redis.srem(keys.shared('workers'), gone).catch(() => 0);
    return texts.flatMap((text) => (text === null ? [] : (JSON.parse(text) as WorkerInfo)));
  }
}
