import { isUplink } from '../beams/direction.js';
import type { Sampler } from '../beams/statistics.js';
import type { DropStatistics } from '../model.js';
import { DownlinkProblem } from './downlink.js';
import { failed, type Outcome, judgeSolution } from './outcome.js';
import type { Conditions } from './parameters.js';
import { LinkProblem } from './per-link/problem.js';
import type { Point } from './point.js';
import type { Start } from './problem.js';
import { type SchemeName, SCHEMES } from './schemes/index.js';
import { solvedBy } from './solution.js';
import { SOLVERS } from './solvers/index.js';
import { allocateUplink, judgeUplinkWatts } from './uplink/allocate.js';
import { Uplink } from './uplink/uplink.js';

export type { Outcome };

function buildProblem(
  statistics: DropStatistics,
  point: Conditions,
  start?: Start,
): DownlinkProblem | LinkProblem {
  return statistics.coefficients === 'per-link'
    ? new LinkProblem(statistics, point)
    : new DownlinkProblem(statistics, point, start);
}

/** Runs the point's built-in scheme on one drop. */
export function allocate(
  statistics: DropStatistics,
  point: Point,
  start?: Start,
  sample?: Sampler,
): Outcome {
  const scheme = SCHEMES[point.scheme as SchemeName];
  if (isUplink(point))
    return allocateUplink(new Uplink(statistics, point, sample), scheme, SOLVERS[point.solver]);
  const problem = buildProblem(statistics, point, start);
  return judgeSolution(problem, () =>
    problem instanceof LinkProblem
      ? scheme.perLink(problem)
      : scheme.perUser(problem, SOLVERS[point.solver]),
  );
}

/** Checks and measures radiated watts that were chosen elsewhere: K per user, or M×K per link. */
export function outcomeOfWatts(
  statistics: DropStatistics,
  point: Conditions,
  watts: Float64Array,
  sample?: Sampler,
): Outcome {
  if (isUplink(point)) return judgeUplinkWatts(new Uplink(statistics, point, sample), watts);
  const problem = buildProblem(statistics, point);
  const { users } = point;
  return judgeSolution(problem, () => {
    const isPerLink = problem instanceof LinkProblem;
    const stray = isPerLink ? watts.findIndex((w, at) => w !== 0 && !statistics.serves[at]) : -1;
    if (stray < 0) return solvedBy(problem, problem.fromWatts(watts));
    return failed(
      `the scheme gave ${watts[stray]} W to user ${stray % users} at AP ${Math.floor(stray / users)}, which does not serve it`,
    );
  });
}

/** The point's QoS in this drop, as the least SINR of each user. */
export function sinrTargets(statistics: DropStatistics, point: Conditions): Float64Array {
  return (isUplink(point) ? new Uplink(statistics, point) : buildProblem(statistics, point))
    .sinrTargets;
}
