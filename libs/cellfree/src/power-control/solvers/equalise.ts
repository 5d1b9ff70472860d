import { log1p } from '../../elementary.js';
import { mapped, zeros } from '../../linear-algebra.js';
import { sinrSystem } from '../feasibility.js';
import type { PowerProblem, Powers } from '../problem.js';
import { type Solved, solvedBy } from '../solution.js';

const SINR_TOLERANCE = 1e-12;
/** SINRs within this share of each other are equal. */
const EQUALITY_TOLERANCE = 1e-9;

/** The highest SINR that all users get at once, at the least power, by bisection. */
export function equalise(problem: PowerProblem): Solved {
  const targets = zeros(problem.users);
  const leastFor = (sinr: number): Powers | undefined =>
    sinrSystem(problem, targets.fill(sinr))?.(targets);
  const equal = problem.equalPowers;
  const sinrs = problem.sinrs(equal);
  let powers = equal;
  // Equal power reaches the lower bound, and would reach the upper one without interference.
  let low = Math.min(...sinrs);
  let high = equal[0];
  while (low > 0 && high > low * (1 + SINR_TOLERANCE)) {
    const middle = low * Math.sqrt(high / low);
    const least = leastFor(middle);
    if (least && problem.peakLoad(least) <= 1) [low, powers] = [middle, least];
    else high = middle;
  }
  if (powers === equal && Math.max(...sinrs) > low * (1 + EQUALITY_TOLERANCE)) {
    // Equal power is already the best for the weakest user, but gives others more than they need.
    const least = leastFor((low /= 1 + SINR_TOLERANCE)) ?? equal;
    powers = mapped(least, (power, k) => Math.min(power, equal[k]));
  }
  return solvedBy(problem, powers, log1p(high * (1 + SINR_TOLERANCE)) / log1p(low) - 1);
}
