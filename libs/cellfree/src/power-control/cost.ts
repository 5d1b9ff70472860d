import type { Point } from './point.js';
import { SOLVERS } from './solvers/index.js';

export function optimisesLinks({ coefficients, scheme }: Point): boolean {
  return coefficients === 'per-link' && ['max-min', 'max-ee', 'max-sum-rate'].includes(scheme);
}

/** A guess at the time that a point's scheme takes on one drop. */
export function solveSeconds(point: Point): number {
  const { aps, users, scheme } = point;
  const perUser = 2e-5 + 1e-8 * users * (users * users + 2 * aps);
  if (optimisesLinks(point)) {
    const size = aps + 2 * users;
    const sharing = Math.ceil(users / point.pilotSymbols);
    return 1e-3 + 1e-9 * size * size * size + 4e-8 * aps * users * (users + 20) * sharing;
  }
  if (scheme !== 'max-ee' && scheme !== 'max-sum-rate') return perUser;
  // The boxes that close a gap about double with each user.
  return perUser * (1 + Math.min(SOLVERS[point.solver].mostBoxes, 2 << Math.min(users, 16)));
}
