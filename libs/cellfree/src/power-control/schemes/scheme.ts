import type { LinkProblem } from '../per-link/problem.js';
import type { DirectedProblem } from '../problem.js';
import type { Solution } from '../solution.js';
import type { Solver } from '../solvers/index.js';
import type { Uplink } from '../uplink/uplink.js';

/** A way to choose the powers, for each kind of `coefficients`. */
export interface Scheme {
  perUser(problem: DirectedProblem, solver: Solver): Solution;
  perLink(problem: LinkProblem): Solution;
  /** An optimiser on the uplink, where the weights of LSFD follow the powers. It gives watts. */
  withWeights?(uplink: Uplink, solver: Solver): Solution;
}
