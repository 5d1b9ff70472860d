import { dot, zeros } from '../../linear-algebra.js';
import type { PowerProblem, Powers } from '../problem.js';

/**
 * The feasible powers, as rows·p ≤ bounds. Each limit is linear in p, and so is each QoS:
 * p_k ≥ s_k·(1 + Σ γ_ki·p_i). Rows are scaled so that a violation is a share of the limit or the target.
 */
export class Polytope {
  readonly count: number;
  readonly rows: Float64Array;
  /** The most that each user can get, were it alone. */
  readonly reach: Float64Array;
  private readonly bounds: Float64Array;

  /** Keeps each SINR at `least` or above, and at `most` or below if that is given. */
  constructor(problem: PowerProblem, least = problem.sinrTargets, most?: Float64Array) {
    const { users, loadPerUnit, gamma, limit, limitCount } = problem;
    this.count = limitCount + (most ? 2 : 1) * users;
    const rows = (this.rows = zeros(this.count * users));
    const reach = (this.reach = zeros(users));
    this.bounds = zeros(this.count).fill(1);
    const perUnit = 1 / limit;
    for (let row = 0; row < loadPerUnit.length; row += users) {
      for (let k = 0; k < users; k++) {
        const load = (rows[row + k] = loadPerUnit[row + k] * perUnit);
        if (load > reach[k]) reach[k] = load;
      }
    }
    const limitSinr = (constraint: number, k: number, target: number, sign: number): void => {
      const scale = sign / (target > 0 ? target : Math.min(1, reach[k]));
      const row = constraint * users;
      for (let i = 0; i < users; i++) rows[row + i] = scale * target * gamma[k * users + i];
      rows[row + k] -= scale;
      this.bounds[constraint] = -scale * target;
    };
    for (let k = 0; k < users; k++) {
      reach[k] = 1 / reach[k];
      limitSinr(limitCount + k, k, least[k], 1);
      if (most) limitSinr(limitCount + users + k, k, most[k], -1);
    }
  }

  /** The room left in each constraint. Rounding never makes it negative, so staying put is allowed. */
  slacks(powers: Powers, into: Float64Array): void {
    const n = powers.length;
    for (let c = 0; c < this.count; c++) {
      into[c] = Math.max(0, this.bounds[c] - dot(this.rows, c * n, powers, 0, n));
    }
  }
}
