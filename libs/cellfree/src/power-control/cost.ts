import { isPerLink } from '../beams/direction.js';
import type { Point } from './point.js';
import { SOLVERS } from './solvers/index.js';
import { hasOptimalWeights } from './uplink/traits.js';

/** Of powers and LSFD weights in turn. */
const USUAL_ROUNDS = 8;

export function optimisesLinks(point: Point): boolean {
  return isPerLink(point) && ['max-min', 'max-ee', 'max-sum-rate'].includes(point.scheme);
}

/** A guess at the time that a point's scheme takes on one drop. */
export function solveSeconds(point: Point): number {
  const { aps, users, scheme } = point;
  const rounds = hasOptimalWeights(point) ? USUAL_ROUNDS : 1;
  const perUser = rounds * (2e-5 + 1e-8 * users * (users * users + 2 * aps));
  if (optimisesLinks(point)) {
    const size = aps + 2 * users;
    const sharing = Math.ceil(users / point.pilotSymbols);
    return 1e-3 + 1e-9 * size * size * size + 4e-8 * aps * users * (users + 20) * sharing;
  }
  if (scheme !== 'max-ee' && scheme !== 'max-sum-rate') return perUser;
  // The boxes that close a gap about double with each user.
  return perUser * (1 + Math.min(SOLVERS[point.solver].mostBoxes, 2 << Math.min(users, 16)));
}
