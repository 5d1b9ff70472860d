import type { Point } from './model.js';
import { schemeObjection } from './power-control/index.js';
import { PRECODERS } from './statistics/precoders.js';

/** Why the model gives a point no meaning, if so, and the nearest point that has one. */
export function modelObjection(point: Point): string | undefined {
  const { pilotAssignment, clusters, angularSpreadDeg, coefficients } = point;
  if (
    [pilotAssignment, clusters, angularSpreadDeg, coefficients].join() !== 'index,all,none,per-user'
  )
    return 'the model takes only the defaults of pilotAssignment, clusters, angularSpreadDeg and coefficients';
  return schemeObjection(point) ?? PRECODERS[point.precoder].objection(point);
}
