import { pilotRuleOf } from './clusters/association.js';
import { clusterTraits } from './clusters/rules.js';
import { isCorrelated } from './estimates/covariances.js';
import { type KernelName, KERNELS } from './kernels/index.js';
import { SHADOWINGS } from './gains/shadowing/index.js';
import { type Point, solveSeconds } from './power-control/index.js';
import { reportsOtherRates } from './power-control/uplink/traits.js';
import { findPrecoder } from './beams/precoders/index.js';
import { isReplaced } from './stages/table.js';
import { MOST_CANDIDATES } from './sleep/search.js';
import { simplifyPoint } from './stages/sleep-search.js';

const MODEL_SECONDS = 0.1;

/**
 * A guess at the time of one drop, for points that share their statistics. It is the same on every
 * machine, and only sizes jobs and shards, and stands in for a drop that is too slow to time.
 */
export function guessSecondsPerDrop(points: readonly Point[], kernel: KernelName): number {
  const [point] = points;
  if (isReplaced(point, 'beams')) return setUpSeconds(point) + MODEL_SECONDS;
  if (point.sleep !== 'search') return guessWithoutSearch(points, kernel);
  // Most candidates have a fraction of the APs.
  const trial = { ...simplifyPoint(point), aps: Math.ceil(point.aps / 3) };
  const search = MOST_CANDIDATES * guessWithoutSearch([trial], kernel);
  return points.length * (search + 2 * guessWithoutSearch([point], kernel));
}

function guessWithoutSearch(points: readonly Point[], kernel: KernelName): number {
  const [point] = points;
  const sampling = findPrecoder(point).kernelWork(point) / KERNELS[kernel].workPerSecond;
  const statistics = setUpSeconds(point) + sampling;
  return points.reduce(
    (sum, each) => sum + solveSeconds(each) + (reportsOtherRates(each) ? statistics : 0),
    statistics,
  );
}

/** All that a drop costs before power control, outside the kernel. */
function setUpSeconds(point: Point): number {
  const { aps, users, antennas, pilotSymbols } = point;
  const size = isCorrelated(point) ? antennas : 1;
  const sharing = Math.ceil(users / pilotSymbols);
  const served = users * clusterTraits(point.clusters).usualShare(users, pilotSymbols);
  const layout = 2e-7;
  const pilots = pilotRuleOf(point) === 'greedy' ? 1e-7 + 2e-8 * sharing : 0;
  const estimates = size > 1 ? size * (2e-7 + 6e-9 * size * size) : 0;
  const interference = served * (1e-9 + 1e-9 * size * size);
  const perLink = layout + pilots + estimates + interference;
  return aps * users * perLink + SHADOWINGS[point.shadowing].seconds(aps, users);
}
