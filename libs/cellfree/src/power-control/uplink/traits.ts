import { hasLocalCombiners, isUplink } from '../../beams/direction.js';
import { findPrecoder } from '../../beams/precoders/index.js';
import type { Conditions } from '../parameters.js';

/** Whether the weights of LSFD follow the powers, so that an optimiser chooses both. */
export function hasOptimalWeights(point: Conditions): boolean {
  return point.lsfd === 'optimal' && hasLocalCombiners(point);
}

/** Whether `combinerPowers` changes a combiner or a weight, at powers below the limit. */
export function dependsOnCombinerPowers(point: Conditions): boolean {
  const hasPartialWeights = point.lsfd === 'nearly-optimal' && hasLocalCombiners(point);
  return isUplink(point) && (findPrecoder(point).isRegularised || hasPartialWeights);
}

export function isFormedAgain(point: Conditions): boolean {
  return point.combinerPowers === 'allocated' && dependsOnCombinerPowers(point);
}

/** Whether the reported rates are other than those on which the powers were chosen. */
export function reportsOtherRates(point: Conditions): boolean {
  return isFormedAgain(point) || (isUplink(point) && point.rateBound === 'ergodic');
}
