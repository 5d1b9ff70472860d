import { dot, mapped } from '../../linear-algebra.js';
import { LOAD_TOLERANCE, sinrSystem } from '../feasibility.js';
import type { PowerProblem, Powers, Solution } from '../problem.js';
import { Ascent } from './ascent.js';
import { SOLVERS } from './index.js';
import { exactRate } from './rate-model.js';

/** The denominator: perUnit·p + fixed. */
export interface Cost {
  readonly perUnit: Float64Array;
  readonly fixed: number;
}

/** The most by which a result may break a constraint: a share of an AP's limit, or bit/s/Hz. */
const CONSTRAINT_TOLERANCE = 1e-8;
/** Equal power meets a QoS that it misses by no more than rounding, in bit/s/Hz. */
const ROUNDING_SHORTFALL = 1e-13;

/** The highest sum rate per cost, under the QoS and every AP's limit. */
export function maximiseRatio(problem: PowerProblem, cost: Cost): Solution {
  const costOf = (powers: Powers): number =>
    dot(cost.perUnit, 0, powers, 0, problem.users) + cost.fixed;
  const start = findStart(problem, (powers) => problem.sumNats(powers) / costOf(powers));
  if (!start) return { status: 'infeasible' };
  const { powers } = start;
  if (!start.hasRoom) return problem.solvedBy(powers);

  const solver = SOLVERS[problem.point.solver];
  const ascent = new Ascent(problem, powers);
  const objective = { rate: exactRate(problem), costs: cost.perUnit, price: 0, scale: 0 };
  const history = [problem.eeMbitPerJ(powers)];
  while (history.length <= solver.mostSteps) {
    objective.scale = problem.sumNats(powers);
    objective.price = objective.scale / costOf(powers);
    const progress = solver.step(ascent, objective, problem);
    if (progress === 'stuck')
      return { status: 'failed', reason: 'the solver stalled before the optimum' };
    if (progress === 'optimal') return verified(problem, powers, history);
    history.push(problem.eeMbitPerJ(powers));
  }
  return { status: 'failed', reason: `no convergence in ${solver.mostSteps} steps` };
}

function verified(problem: PowerProblem, powers: Powers, history: number[]): Solution {
  const violation = Math.max(problem.peakLoad(powers) - 1, problem.qosShortfall(powers));
  return violation <= CONSTRAINT_TOLERANCE
    ? { status: 'solved', powers, history }
    : { status: 'failed', reason: 'the solver left the feasible set' };
}

/**
 * Feasible powers, if there are any. They are never worse than equal power where that meets the
 * QoS. Without `hasRoom` the feasible set is this one point, up to rounding.
 */
function findStart(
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
  for (let m = 0; m < problem.point.aps; m++) {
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
