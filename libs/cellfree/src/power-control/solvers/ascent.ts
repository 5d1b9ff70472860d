import { dot, zeros } from '../../linear-algebra.js';
import type { PowerProblem, Powers } from '../problem.js';
import { Curvature } from './curvature.js';
import { Polytope } from './polytope.js';
import { QuadraticProgram } from './quadratic-program.js';
import type { Expansion, RateModel } from './rate-model.js';

/** rate(p) − price·costs·p. */
export interface Objective {
  readonly rate: RateModel;
  /** What a nat of each user counts in the rate. */
  readonly weights: Float64Array;
  readonly price: number;
  readonly costs: Float64Array;
  /** The size of the rate, which tolerances are shares of. */
  readonly scale: number;
}

export type Progress = 'moved' | 'optimal' | 'stuck';

/** The Newton step's promised gain is 0 exactly where the optimality (KKT) conditions hold. */
const OPTIMALITY_TOLERANCE = 1e-12;
/** A promised gain below this can be lost in the rounding of the objective and the constraints. */
const ROUNDING_TOLERANCE = 1e-9;
const SUFFICIENT_GAIN = 1e-4;
const SHORTEST_STEP = 1e-12;
/** Where the objective is flat, an unconstrained step is held to this many times a user's reach. */
const LONGEST_STEP = 1e3;
const NEAR_ZERO = 1e-6;
const MOST_NEWTON_STEPS = 500;
/** Shares of the weights that are added, in turn, to a curvature that is still indefinite. */
const DAMPINGS = [0, 1e-8, 1e-6, 1e-4, 1e-3, 1e-2, 0.03, 0.1, 0.3, 1, 3, 10, 1e2, 1e4, 1e8];

/**
 * Climbs an objective inside the feasible set by sequential quadratic programming. All constraints
 * are linear, so every iterate meets the QoS and every limit.
 */
export class Ascent {
  private readonly program: QuadraticProgram;
  private readonly expansion: Expansion;
  private readonly curvature: Curvature;
  private readonly slacks: Float64Array;
  private readonly trial: Powers;

  /** Moves `powers` in place. They must be feasible. */
  constructor(
    private readonly problem: PowerProblem,
    readonly powers: Powers,
    private readonly polytope = new Polytope(problem),
  ) {
    const n = problem.users;
    this.slacks = zeros(this.polytope.count);
    this.program = new QuadraticProgram(n, this.polytope.rows, this.slacks);
    this.curvature = new Curvature(n);
    this.expansion = { slope: zeros(n), curvature: this.curvature.matrix };
    this.trial = zeros(n);
  }

  /** One Newton step. */
  step(objective: Objective): Progress {
    const { slope } = this.expansion;
    this.expand(objective);
    this.polytope.slacks(this.powers, this.slacks);
    if (!this.findStep()) return 'stuck';
    const promised = dot(slope, 0, this.program.step, 0, slope.length);
    if (promised <= OPTIMALITY_TOLERANCE * objective.scale) return 'optimal';
    if (this.searchLine(objective, promised)) return 'moved';
    return promised <= ROUNDING_TOLERANCE * objective.scale ? 'optimal' : 'stuck';
  }

  /** Newton steps up to the objective's optimum. It is 'optimal' only if it started there. */
  climb(objective: Objective, mostSteps = MOST_NEWTON_STEPS): Progress {
    for (let steps = 0; steps < mostSteps; steps++) {
      const progress = this.step(objective);
      if (progress === 'stuck') break;
      if (progress === 'optimal') return steps === 0 ? 'optimal' : 'moved';
    }
    return 'stuck';
  }

  /** What the whole of each limit is worth to the objective of the last step. */
  limitPrices(): Float64Array {
    const { active, activeCount, multipliers } = this.program;
    const prices = zeros(this.problem.limitCount);
    for (let j = 0; j < activeCount; j++) {
      if (active[j] < prices.length && multipliers[j] > 0) prices[active[j]] = multipliers[j];
    }
    return prices;
  }

  private expand({ rate, price, costs }: Objective): void {
    const { slope, curvature } = this.expansion;
    const n = slope.length;
    curvature.fill(0);
    for (let k = 0; k < n; k++) slope[k] = -price * costs[k];
    rate.expand(this.powers, this.expansion);
    for (let k = 0; k < n; k++) {
      const least = Math.abs(slope[k]) / (LONGEST_STEP * this.polytope.reach[k]);
      const own = Math.abs(curvature[k * n + k]);
      // What the curvature would gain in ln p, for a user whose power is on its way to 0.
      const fading = -slope[k] / (this.powers[k] + NEAR_ZERO * Math.min(1, this.polytope.reach[k]));
      this.curvature.weights[k] = Math.max(own, least, fading);
      if (own < least) curvature[k * n + k] = least;
    }
  }

  private findStep(): boolean {
    if (this.findDampedStep(0)) return true;
    this.curvature.confineTo(this.polytope.rows, this.program.active, this.program.activeCount);
    for (const damping of DAMPINGS) if (this.findDampedStep(damping)) return true;
    return false;
  }

  private findDampedStep(damping: number): boolean {
    const { curvature, program, expansion } = this;
    return curvature.factorWith(damping) && program.solve(curvature.factor, expansion.slope);
  }

  private searchLine({ rate, price, costs }: Objective, promised: number): boolean {
    const { powers, trial } = this;
    const { step } = this.program;
    const n = powers.length;
    const before = rate.value(powers) - price * dot(costs, 0, powers, 0, n);
    for (let length = 1; length > SHORTEST_STEP; length /= 2) {
      for (let k = 0; k < n; k++) trial[k] = Math.max(0, powers[k] + length * step[k]);
      const after = rate.value(trial) - price * dot(costs, 0, trial, 0, n);
      if (after - before > SUFFICIENT_GAIN * length * promised) {
        powers.set(trial);
        return true;
      }
    }
    return false;
  }
}
