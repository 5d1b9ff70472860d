import { zeros } from '../../linear-algebra.js';
import type { Cost } from '../power-model.js';
import type { PowerProblem } from '../problem.js';
import { branchAndBound } from '../proof/branch-and-bound.js';
import {
  eeMbitPerJ,
  type Failed,
  INFEASIBLE,
  type Infeasible,
  type Solution,
} from '../solution.js';
import type { Solver } from './index.js';
import { type LocalOptimum, localOptimum } from './local-optimum.js';
import { Ratio } from './ratio.js';
import { findStart } from './start.js';

/** The highest sum rate per cost, under the QoS and every limit, with its proof. */
export function maximiseRatio(problem: PowerProblem, cost: Cost, solver: Solver): Solution {
  const ratio = new Ratio(problem, cost);
  const local = climbFromStart(ratio, solver);
  return local.status === 'solved' ? branchAndBound(ratio, solver, local) : local;
}

export function climbFromStart(ratio: Ratio, solver: Solver): LocalOptimum | Infeasible | Failed {
  const { problem } = ratio;
  const start = findStart(problem, (powers) => ratio.at(powers));
  if (!start) return INFEASIBLE;
  const { powers } = start;
  if (start.hasRoom) return localOptimum(ratio, solver, powers);
  const history = [eeMbitPerJ(problem, powers)];
  return { status: 'solved', powers, history, limitPrices: zeros(problem.limitCount) };
}
