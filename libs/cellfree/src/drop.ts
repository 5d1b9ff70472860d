import type { Point, Site, UserStatistics } from './model.js';
import { drawLayout, type Layout } from './layout/layout.js';
import { allocate, type Outcome } from './power-control/allocate.js';
import { type KernelName, loadKernel } from './kernels/index.js';
import { precoderStatistics } from './statistics/statistics.js';
import type { DropKey } from './random/stream.js';

/** Where a drop comes from. */
export interface DropSource {
  readonly key: DropKey;
  readonly kernel: KernelName;
  readonly site?: Site;
  /** M×K gains of the user's own, in place of a drawn layout. */
  readonly gainsDb?: Float64Array;
}

export interface SolvedDrop {
  /** With the user's own gains, it has no positions. */
  readonly layout: Layout;
  readonly statistics: UserStatistics;
  /** One for each point. */
  readonly outcomes: Outcome[];
}

/** The one path from a drop to its outcomes, for points that share their statistics. */
export function solveDrop(
  { key, kernel, site, gainsDb }: DropSource,
  points: readonly Point[],
): SolvedDrop {
  const layout = gainsDb
    ? { gainsDb, apPositions: [], userPositions: [] }
    : drawLayout(key, points[0], site);
  const statistics = precoderStatistics(layout.gainsDb, points[0], {
    key,
    kernel: loadKernel(kernel),
  });
  return { layout, statistics, outcomes: points.map((point) => allocate(statistics, point)) };
}
