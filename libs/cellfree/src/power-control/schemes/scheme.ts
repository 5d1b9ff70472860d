import type { LinkProblem } from '../per-link/problem.js';
import type { PowerProblem } from '../problem.js';
import type { Solution } from '../solution.js';
import type { Solver } from '../solvers/index.js';

/** A way to choose the powers, for each kind of `coefficients`. */
export interface Scheme {
  perUser(problem: PowerProblem, solver: Solver): Solution;
  perLink(problem: LinkProblem): Solution;
}
