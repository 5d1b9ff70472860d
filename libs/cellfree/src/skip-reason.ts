import { type Point, schemeSkipReason } from './power-control/index.js';
import { PRECODERS } from './beams/precoders/index.js';

/** Why the model gives a point no meaning, if so, and the nearest point that has one. */
export function modelSkipReason(point: Point): string | undefined {
  const precoder = PRECODERS[point.precoder];
  if (point.coefficients === 'per-link' && !precoder.perLink) {
    return `coefficients per-link needs a beam for each link, and ${point.precoder} forms one over many APs; use per-user, or the precoder lp-mmse`;
  }
  return schemeSkipReason(point) ?? precoder.skipReason?.(point);
}
