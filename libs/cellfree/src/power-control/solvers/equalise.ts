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
  const equal = problem.equalPowers;
  const sinrs = problem.sinrs(equal);
  let powers = equal;
  // Equal power reaches the lower bound. It fills a limit, so no SINR above its largest p is common.
  let low = Math.min(...sinrs);
  let high = Math.max(...equal);
  while (low > 0 && high > low * (1 + SINR_TOLERANCE)) {
    const middle = low * Math.sqrt(high / low);
    const least = sinrSystem(problem, targets.fill(middle))?.(targets);
    if (least && problem.peakLoad(least) <= 1) [low, powers] = [middle, least];
    else high = middle;
  }
  if (powers === equal && Math.max(...sinrs) > low * (1 + EQUALITY_TOLERANCE)) {
    // Equal power is already the best for the weakest user, but gives others more than they need.
    powers = trimTo(problem, low, equal);
  }
  return solvedBy(problem, powers, log1p(high * (1 + 2 * SINR_TOLERANCE)) / log1p(low) - 1);
}

/** The least powers that give all users an SINR which `powers` reach. Rounding never raises one. */
export function trimTo(problem: PowerProblem, sinr: number, powers: Powers): Powers {
  const targets = zeros(problem.users).fill(sinr / (1 + SINR_TOLERANCE));
  const least = sinrSystem(problem, targets)?.(targets) ?? powers;
  return mapped(least, (power, k) => Math.min(power, powers[k]));
}
