import { sinrSystem } from '../feasibility.js';
import type { Scheme } from './scheme.js';

const SINR_TOLERANCE = 1e-12;

/** The highest rate that all users get at once, at the least power. It ignores the QoS. */
export const maxMin: Scheme = (problem) => {
  const targets = new Float64Array(problem.users);
  let powers = problem.equalPowers;
  // Equal power reaches the lower bound, and would reach the upper one without interference.
  let low = Math.min(...problem.sinrs(powers));
  let high = powers[0];
  while (low > 0 && high > low * (1 + SINR_TOLERANCE)) {
    const middle = low * Math.sqrt(high / low);
    const least = sinrSystem(problem, targets.fill(middle))?.(targets);
    if (least && problem.peakLoad(least) <= 1) [low, powers] = [middle, least];
    else high = middle;
  }
  return problem.solvedBy(powers);
};
