import { isOwnScheme, type Point } from '@libs/cellfree';
import type { SweepHead } from '../sweeps/stored-sweep.js';
import { ableWorkers, type WorkerInfo } from '../worker-registry.js';

/** Points of a sweep that the same workers can compute. Those of two lanes never share a job. */
export interface Lane {
  /** The digest of the user's scheme among them, if any. */
  readonly scheme?: string;
  readonly includes: (point: Point) => boolean;
  readonly threads: number;
}

export function workersWith(workers: readonly WorkerInfo[], digest: string): WorkerInfo[] {
  return workers.filter(({ schemes }) => schemes?.some((each) => each.digest === digest));
}

/**
 * The first has our own schemes, so they never wait for a worker with a user's file. A file that
 * every worker has goes with them, and shares their statistics.
 */
export function lanesOf({ kernel, schemeDigests }: SweepHead, all: readonly WorkerInfo[]): Lane[] {
  const workers = ableWorkers(all, kernel);
  const digests = [...new Set(Object.values(schemeDigests))];
  const common = digests.find((digest) => workersWith(workers, digest).length === workers.length);
  const laneOf = (scheme: string | undefined, hasOurs: boolean): Lane => ({
    scheme,
    includes: (point) =>
      isOwnScheme(point.scheme) ? schemeDigests[point.scheme] === scheme : hasOurs,
    threads: (scheme ? workersWith(workers, scheme) : workers).reduce(
      (sum, { threads }) => sum + threads,
      0,
    ),
  });
  const others = digests.filter((digest) => digest !== common);
  return [laneOf(common, true), ...others.map((digest) => laneOf(digest, false))];
}

/** For each name of a file, its digest, where all workers that have that name agree. */
export function agreedSchemes(workers: readonly WorkerInfo[]): Map<string, string> {
  const offered = workers.flatMap(({ schemes = [] }) => schemes);
  const digests = new Map(offered.map(({ name, digest }) => [name, digest]));
  const disputed = offered.filter(({ name, digest }) => digests.get(name) !== digest);
  for (const { name } of disputed) digests.delete(name);
  return digests;
}
