import { mapped } from '../../linear-algebra.js';
import { LOAD_TOLERANCE, sinrSystem } from '../feasibility.js';
import type { PowerProblem, Powers } from '../problem.js';

/** Equal power meets a QoS that it misses by no more than rounding, in bit/s/Hz. */
const ROUNDING_SHORTFALL = 1e-13;

/**
 * Feasible powers, if there are any. They are never worse than equal power where that meets the
 * QoS. Without `hasRoom` the feasible set is this one point, up to rounding.
 */
export function findStart(
  problem: PowerProblem,
  ratio: (powers: Powers) => number,
): { powers: Powers; hasRoom: boolean } | undefined {
  const equal = problem.equalPowers.slice();
  const equalIsFeasible = problem.qosShortfall(equal) <= ROUNDING_SHORTFALL;
  const solve = sinrSystem(problem, problem.sinrTargets);
  const least = solve?.(problem.sinrTargets);
  const load = least ? problem.peakLoad(least) : Infinity;
  if (!solve || !least || !(load < 1 - LOAD_TOLERANCE)) {
    if (equalIsFeasible) return { powers: equal, hasRoom: false };
    return least && load <= 1 + LOAD_TOLERANCE ? { powers: least, hasRoom: false } : undefined;
  }
  // Along this ray each user gets the same watts beyond its QoS, and no QoS is ever lost.
  const ray = solve(mapped(problem.radiatedWPerUnit, (watts) => 1 / watts));
  const inside = bestOnRay(problem, least, ray, ratio);
  const prefersEqual = problem.start === 'equal-power' || ratio(equal) > ratio(inside);
  return { powers: equalIsFeasible && prefersEqual ? equal : inside, hasRoom: true };
}

function bestOnRay(
  problem: PowerProblem,
  origin: Powers,
  ray: Powers,
  ratio: (powers: Powers) => number,
): Powers {
  let length = Infinity;
  for (let m = 0; m < problem.limitCount; m++) {
    length = Math.min(length, (1 - problem.load(origin, m)) / problem.load(ray, m));
  }
  const at = (distance: number): Powers => mapped(origin, (power, k) => power + distance * ray[k]);
  let best = at(length);
  for (let halvings = 0; halvings < 20; halvings++) {
    const nearer = at((length /= 2));
    if (ratio(nearer) <= ratio(best)) break;
    best = nearer;
  }
  return best;
}
