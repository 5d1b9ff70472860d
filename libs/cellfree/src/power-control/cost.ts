import type { Point } from './point.js';

/** A guess at the time that a point's scheme takes on one drop. */
export function solveSeconds({ aps, users }: Point): number {
  return 2e-5 + 1e-8 * users * (users * users + 2 * aps);
}
