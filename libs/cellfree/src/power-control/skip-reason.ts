import { hasLocalCombiners, isPerLink, isUplink } from '../beams/direction.js';
import { optimisesLinks } from './cost.js';
import type { Point } from './point.js';
import { hasOptimalWeights } from './uplink/traits.js';

/** Each Newton step on the links factors a dense matrix of this order: 72 MB, and some seconds. */
const MOST_UNKNOWNS = 3000;

/** Why a point's scheme has no meaning there, if so. */
export function schemeSkipReason(point: Point): string | undefined {
  const optimises = point.scheme === 'max-ee' || point.scheme === 'max-sum-rate';
  if (optimises && point.solver === 'global' && isPerLink(point)) {
    return 'solver global needs one coefficient for each user; use solver newton, or coefficients per-user';
  }
  if (optimises && point.solver === 'global' && hasOptimalWeights(point)) {
    return 'solver global needs a receiver that stays as it is, and lsfd optimal follows the powers; use solver newton, or lsfd nearly-optimal';
  }
  if (point.rateBound === 'ergodic' && hasLocalCombiners(point)) {
    return `rateBound ergodic needs all estimates at the centre, and ${point.precoder} combines at each AP; use rateBound hardening, or the combiner p-mmse`;
  }
  const size = point.aps + 2 * point.users;
  if (optimisesLinks(point) && size > MOST_UNKNOWNS) {
    return `${point.scheme} on each link takes aps + 2 × users up to ${MOST_UNKNOWNS}, got ${size}; use scheme fractional, or coefficients per-user`;
  }
  const usersW = isUplink(point) ? point.userCircuitW : 0;
  const hasNoFixedPower = point.staticW + point.apCircuitW + point.backhaulFixedW + usersW === 0;
  const hasNoQos = [point.qos].flat().every((rate) => rate === 0);
  return point.scheme === 'max-ee' && hasNoFixedPower && hasNoQos
    ? 'max-ee has no optimum without fixed power and without QoS; raise staticW or qos'
    : undefined;
}
