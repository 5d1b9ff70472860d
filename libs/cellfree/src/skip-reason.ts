import { type Point, schemeSkipReason } from './power-control/index.js';
import { findPrecoder } from './beams/precoders/index.js';
import { isFileName } from './rule-name.js';

/** Why the model gives a point no meaning, if so, and the nearest point that has one. */
export function modelSkipReason(point: Point): string | undefined {
  if (point.placement === 'grid' && !Number.isInteger(Math.sqrt(point.aps)))
    return `placement grid needs a square number of aps, such as 64 or 100, got ${point.aps}`;
  if (isFileName(point.model)) return undefined;
  const precoder = findPrecoder(point);
  if (point.coefficients === 'per-link' && !precoder.perLink) {
    return `coefficients per-link needs a beam for each link, and ${point.precoder} forms one over many APs; use per-user, or the precoder lp-mmse`;
  }
  const isThinned = point.sleep === 'weakest' && Number(point.awakeAps) < point.aps;
  const awake = isThinned ? { ...point, aps: Number(point.awakeAps) } : point;
  const reason = schemeSkipReason(awake) ?? precoder.skipReason?.(awake);
  return reason && isThinned ? `only awakeAps count here, and ${reason}` : reason;
}
