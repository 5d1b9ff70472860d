import { type KernelName, loadKernel } from './kernels/index.js';
import { drawLayout, type Layout, layoutOfGains } from './gains/layout.js';
import type { DropStatistics, Site } from './model.js';
import { allocate, isOwnScheme, type Outcome, type Point } from './power-control/index.js';
import type { DropKey } from './random/stream.js';
import { dropStatistics } from './beams/statistics.js';

/** Gives the outcome of a point whose scheme is a user's file. */
export type OwnRunner = (point: Point, drop: Omit<SolvedDrop, 'outcomes'>, key: DropKey) => Outcome;

/** Where a drop comes from. */
export interface DropSource {
  readonly key: DropKey;
  readonly kernel: KernelName;
  readonly site?: Site;
  /** M×K gains of the user's own, in place of a drawn layout. */
  readonly gainsDb?: Float64Array;
  readonly runOwn?: OwnRunner;
}

export interface SolvedDrop {
  /** With the user's own gains, it has no positions. */
  readonly layout: Layout;
  readonly statistics: DropStatistics;
  /** One for each point. */
  readonly outcomes: Outcome[];
}

/** The one path from a drop to its outcomes, for points that share their statistics. */
export function solveDrop(
  { key, kernel, site, gainsDb, runOwn }: DropSource,
  points: readonly Point[],
): SolvedDrop {
  const layout = gainsDb ? layoutOfGains(gainsDb) : drawLayout(key, points[0], site);
  const statistics = dropStatistics(layout, points[0], {
    key,
    kernel: loadKernel(kernel),
  });
  const fault = statistics.coefficients === 'per-user' ? statistics.fault : undefined;
  const outcomes = points.map((point): Outcome => {
    if (fault) return { status: 'failed', reason: fault };
    return runOwn && isOwnScheme(point.scheme)
      ? runOwn(point, { layout, statistics }, key)
      : allocate(statistics, point);
  });
  return { layout, statistics, outcomes };
}
