import { dot, zeros } from '../../linear-algebra.js';
import type { PowerProblem, Powers } from '../problem.js';

/**
 * The feasible powers, as rows·p ≤ bounds. Each AP's limit is linear in p, and so is each QoS:
 * p_k ≥ s_k·(1 + Σ γ_ki·p_i). Rows are scaled so that a violation is a share of the limit or the target.
 */
export class Polytope {
  readonly count: number;
  readonly rows: Float64Array;
  /** The most that each user can get, were it alone. */
  readonly reach: Float64Array;
  private readonly bounds: Float64Array;

  constructor({ users, theta, gamma, apLimit, sinrTargets, point: { aps } }: PowerProblem) {
    this.count = aps + users;
    const rows = (this.rows = zeros(this.count * users));
    const reach = (this.reach = zeros(users));
    this.bounds = zeros(this.count).fill(1);
    const perUnit = 1 / apLimit;
    for (let row = 0; row < theta.length; row += users) {
      for (let k = 0; k < users; k++) {
        const load = (rows[row + k] = theta[row + k] * perUnit);
        if (load > reach[k]) reach[k] = load;
      }
    }
    for (let k = 0; k < users; k++) {
      reach[k] = 1 / reach[k];
      const target = sinrTargets[k];
      const scale = 1 / (target > 0 ? target : Math.min(1, reach[k]));
      const row = (aps + k) * users;
      for (let i = 0; i < users; i++) rows[row + i] = scale * target * gamma[k * users + i];
      rows[row + k] -= scale;
      this.bounds[aps + k] = -scale * target;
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
