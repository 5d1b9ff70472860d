import type { PowerProblem } from '../problem.js';
import type { Ascent, Objective, Progress } from './ascent.js';
import { exactRate, lowerBoundRate, sumOfRates } from './rate-model.js';

/**
 * One step of a solver. It is given rate − λ·watts, with λ the efficiency so far: any gain in that
 * is a gain in efficiency.
 */
type Step = (ascent: Ascent, objective: Objective, problem: PowerProblem) => Progress;

/** A single Newton step for each λ. It converges quadratically, with interference too. */
const newton: Step = (ascent, objective) => ascent.step(objective);

/** Dinkelbach's method: globally optimal without interference, since the rate is then concave. */
const dinkelbach: Step = (ascent, objective) => ascent.climb(objective);

/** Path-following: maximises a concave lower bound that touches the rate at the last powers. */
const pathFollowing: Step = (ascent, objective, problem) => {
  const { weights } = objective;
  const bound = lowerBoundRate(problem, weights, ascent.powers);
  // The bound is on the wrong side for a user whose traffic costs more than it is worth.
  const losses = weights.map((weight) => Math.min(0, weight));
  const rate = losses.some(Boolean) ? sumOfRates(bound, exactRate(problem, losses)) : bound;
  return ascent.climb({ ...objective, rate });
};

const paper: Step = (ascent, objective, problem) =>
  (problem.hasInterference ? pathFollowing : dinkelbach)(ascent, objective, problem);

export interface Solver {
  readonly step: Step;
  readonly mostSteps: number;
  /** The budget of the branch and bound that follows. A count keeps the bits the same everywhere. */
  readonly mostBoxes: number;
}

export const SOLVERS = {
  newton: { step: newton, mostSteps: 2000, mostBoxes: 0 },
  paper: { step: paper, mostSteps: 200_000, mostBoxes: 0 },
  global: { step: newton, mostSteps: 2000, mostBoxes: 5000 },
} satisfies Record<string, Solver>;

export type SolverName = keyof typeof SOLVERS;
