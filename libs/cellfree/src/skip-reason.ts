import { type Point, schemeSkipReason } from './power-control/index.js';
import { isPerLink } from './beams/direction.js';
import { findPrecoder } from './beams/precoders/index.js';
import { isBefore, isReplaced, listCalls } from './stages/table.js';

function searchSkipReason(point: Point): string | undefined {
  const { qos } = point;
  const file = listCalls(point).find(
    ({ stage }) => isBefore('awake', stage) && stage !== 'measure',
  )?.file;
  if (file)
    return `sleep search tries many sets with our own rules, and cannot call ${file}; use sleep weakest, or write the function awake`;
  return typeof qos === 'string'
    ? `sleep search needs the same QoS for every set of APs, and ${qos} changes with the set; give qos as a number`
    : undefined;
}

/** Why the model gives a point no meaning, if so, and the nearest point that has one. */
export function modelSkipReason(point: Point): string | undefined {
  if (point.placement === 'grid' && !Number.isInteger(Math.sqrt(point.aps)))
    return `placement grid needs a square number of aps, such as 64 or 100, got ${point.aps}`;
  const searchReason = point.sleep === 'search' ? searchSkipReason(point) : undefined;
  if (searchReason) return searchReason;
  if (isReplaced(point, 'beams')) return undefined;
  const precoder = findPrecoder(point);
  if (isPerLink(point) && !precoder.perLink) {
    return `coefficients per-link needs a beam for each link, and ${point.precoder} forms one over many APs; use per-user, or the precoder lp-mmse`;
  }
  const isThinned = point.sleep === 'weakest' && Number(point.awakeAps) < point.aps;
  const awake = isThinned ? { ...point, aps: Number(point.awakeAps) } : point;
  const reason = schemeSkipReason(awake) ?? precoder.skipReason?.(awake);
  return reason && isThinned ? `only awakeAps count here, and ${reason}` : reason;
}
