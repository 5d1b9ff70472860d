import { type Point, solveSeconds } from './power-control/index.js';
import { type KernelName, KERNELS } from './kernels/index.js';
import { PRECODERS } from './statistics/precoders/index.js';

/**
 * A guess at the time of one drop, for points that share their statistics. It is the same on every
 * machine, and only sizes jobs and shards.
 */
export function guessSecondsPerDrop(points: readonly Point[], kernel: KernelName): number {
  const [point] = points;
  const statistics = PRECODERS[point.precoder].kernelWork(point) / KERNELS[kernel].workPerSecond;
  const layout = 2e-7 * point.aps * point.users;
  return points.reduce((seconds, each) => seconds + solveSeconds(each), layout + statistics);
}
