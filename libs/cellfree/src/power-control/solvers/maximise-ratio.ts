import { zeros } from '../../linear-algebra.js';
import type { Cost } from '../power-model.js';
import type { PowerProblem } from '../problem.js';
import { branchAndBound } from '../proof/branch-and-bound.js';
import { eeMbitPerJ, type Solution } from '../solution.js';
import type { Solver } from './index.js';
import { type LocalOptimum, localOptimum } from './local-optimum.js';
import { Ratio } from './ratio.js';
import { findStart } from './start.js';

/** The highest sum rate per cost, under the QoS and every AP's limit. */
export function maximiseRatio(problem: PowerProblem, cost: Cost, solver: Solver): Solution {
  const ratio = new Ratio(problem, cost);
  const start = findStart(problem, (powers) => ratio.at(powers));
  if (!start) return { status: 'infeasible' };
  const { powers } = start;
  const unmoved = (): LocalOptimum => ({
    status: 'solved',
    powers,
    history: [eeMbitPerJ(problem, powers)],
    apPrices: zeros(problem.point.aps),
  });
  const local = start.hasRoom ? localOptimum(ratio, solver, powers) : unmoved();
  if (local.status === 'failed') return local;
  return branchAndBound(ratio, solver, local);
}
