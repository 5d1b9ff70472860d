import { isPerLink } from '../beams/direction.js';
import type { Point } from './point.js';
import { hasOptimalWeights, reportsOtherRates } from './uplink/traits.js';

/** A gap above this could show in a figure. */
const LARGE_GAP = 0.02;
/** Beyond this, the search tends to spend its whole budget. */
const FEW_USERS = 10;

const heedsQos = ({ scheme }: Point): boolean => scheme === 'max-ee' || scheme === 'max-sum-rate';

/** What a reader must know of a sweep whose powers are chosen on other rates than it reports. */
export function listRateWarnings(points: readonly Point[]): string[] {
  return points.some((point) => heedsQos(point) && reportsOtherRates(point))
    ? [
        'powers are chosen on the hardening bound with combinerPowers full, so with ergodic or allocated a rate can fall a little below the QoS, and there is no optimality gap; qosMet is judged on the reported rates',
      ]
    : [];
}

/** What to do about a gap that is large or unknown, where another solver can do better. */
export function gapAdvice(point: Point, optimalityGap: number | null): string | undefined {
  const { solver, users } = point;
  const hasProof = !isPerLink(point) && !hasOptimalWeights(point) && !reportsOtherRates(point);
  if (!heedsQos(point) || !hasProof || solver === 'global') return undefined;
  if (optimalityGap !== null && optimalityGap <= LARGE_GAP) return undefined;
  const cost = users > FEW_USERS ? `, slowly with more than ${FEW_USERS} users` : '';
  return `a better optimum is not ruled out; --set solver=global searches for it and narrows the gap${cost}`;
}
