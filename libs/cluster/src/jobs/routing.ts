import type { Point } from '@libs/cellfree';
import { listDigests } from '@libs/sweep';
import type { Route } from '../redis/keys.js';
import type { SweepHead } from '../sweeps/stored-sweep.js';
import { ableWorkers, type WorkerInfo } from '../worker-registry.js';

type Needs = Pick<Route, 'files'>;

/** Points of a sweep that the same workers can compute. Those of two partitions never share a job. */
export interface Partition extends Needs {
  readonly includes: (point: Point) => boolean;
  readonly threads: number;
}

export function canTake(
  { schemes = [], format }: Pick<WorkerInfo, 'schemes' | 'format'>,
  { files }: Needs,
): boolean {
  if (!files) return true;
  return (
    format !== undefined && files.every((file) => schemes.some(({ digest }) => digest === file))
  );
}

/** What a worker needs for points that call these files. */
export function findNeeds({ fitsFormat2 }: SweepHead, files: readonly string[]): Needs {
  return { files: files.length === 0 && fitsFormat2 ? undefined : files };
}

/**
 * Points never wait for a worker with a file that they do not call. Sets of files that the same
 * workers have go together, so that their points share statistics and calls.
 */
export function partitionSweep(head: SweepHead, all: readonly WorkerInfo[]): Partition[] {
  const workers = ableWorkers(all, head.kernel);
  const byTakers = new Map<string, { sets: (readonly string[])[]; takers: WorkerInfo[] }>();
  for (const files of head.fileSets) {
    const takers = workers.filter((worker) => canTake(worker, findNeeds(head, files)));
    const ids = takers.map(({ id }) => id).join();
    if (!byTakers.get(ids)?.sets.push(files)) byTakers.set(ids, { sets: [files], takers });
  }
  return [...byTakers.values()].map(({ sets, takers }) => {
    const texts = new Set(sets.map(String));
    return {
      ...findNeeds(head, [...new Set(sets.flat())].sort()),
      includes: (point) => byTakers.size === 1 || texts.has(listDigests(point, head).join()),
      threads: takers.reduce((sum, { threads }) => sum + threads, 0),
    };
  });
}

/** For each name of a file, its digest, where all workers that have that name agree. */
export function agreeOnVersions(workers: readonly WorkerInfo[]): Map<string, string> {
  const offered = workers.flatMap(({ schemes = [] }) => schemes);
  const digests = new Map(offered.map(({ name, digest }) => [name, digest]));
  const disputed = offered.filter(({ name, digest }) => digests.get(name) !== digest);
  for (const { name } of disputed) digests.delete(name);
  return digests;
}
