import type { Powers } from '../problem.js';
import { eeMbitPerJ, type Failed, STALLED } from '../solution.js';
import { Ascent } from './ascent.js';
import type { Solver } from './index.js';
import type { Ratio } from './ratio.js';

/** The most by which a result may break a constraint: a share of a limit, or bit/s/Hz. */
const CONSTRAINT_TOLERANCE = 1e-8;

export interface LocalOptimum {
  readonly status: 'solved';
  readonly powers: Powers;
  /** EE in Mbit/J at the start and after each step. */
  readonly history: number[];
  /** The multipliers of the limits. */
  readonly limitPrices: Float64Array;
}

/** Climbs from feasible `powers`, which it moves in place. */
export function localOptimum(ratio: Ratio, solver: Solver, powers: Powers): LocalOptimum | Failed {
  const { problem } = ratio;
  const ascent = new Ascent(problem, powers);
  const history = [eeMbitPerJ(problem, powers)];
  while (history.length <= solver.mostSteps) {
    const progress = solver.step(ascent, ratio.objectiveAt(powers), problem);
    if (progress === 'stuck') return STALLED;
    if (progress === 'optimal') {
      const violation = Math.max(problem.peakLoad(powers) - 1, problem.qosShortfall(powers));
      return violation <= CONSTRAINT_TOLERANCE
        ? { status: 'solved', powers, history, limitPrices: ascent.limitPrices() }
        : { status: 'failed', reason: 'the solver left the feasible set' };
    }
    history.push(eeMbitPerJ(problem, powers));
  }
  return { status: 'failed', reason: `no convergence in ${solver.mostSteps} steps` };
}
