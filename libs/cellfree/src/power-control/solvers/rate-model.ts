import { log, log1p } from '../../elementary.js';
import { addOuterProduct } from '../../linear-algebra.js';
import type { PowerProblem, Powers } from '../problem.js';

/** The second-order expansion of a function of the powers. */
export interface Expansion {
  readonly slope: Float64Array;
  /** The lower triangle of minus the Hessian. */
  readonly curvature: Float64Array;
}

/** A weighted sum rate in nats, or a stand-in for it. */
export interface RateModel {
  value(powers: Powers): number;
  /** Adds the model's derivatives to `into`. */
  expand(powers: Powers, into: Expansion): void;
}

/** Adds weight·(γ_k·e_kᵀ + e_k·γ_kᵀ) to the lower triangle. */
function addCrossTerms(
  { gamma, users }: PowerProblem,
  curvature: Float64Array,
  k: number,
  weight: number,
): void {
  const row = k * users;
  for (let i = 0; i <= k; i++) curvature[row + i] += weight * gamma[row + i];
  for (let i = k; i < users; i++) curvature[i * users + k] += weight * gamma[row + i];
}

/** Σ weight_k·(ln(D_k + p_k) − ln D_k), with D_k the disturbance at user k. */
export function exactRate(problem: PowerProblem, weights: Float64Array): RateModel {
  const { users, gamma } = problem;
  return {
    value(powers) {
      let sum = 0;
      for (let k = 0; k < users; k++) {
        sum += weights[k] * log1p(powers[k] / problem.disturbance(powers, k));
      }
      return sum;
    },
    expand(powers, { slope, curvature }) {
      for (let k = 0; k < users; k++) {
        const disturbance = problem.disturbance(powers, k);
        const own = 1 / (disturbance + powers[k]);
        const worth = weights[k] * own;
        slope[k] += worth;
        curvature[k * users + k] += worth * own;
        if (!problem.hasInterference) continue;
        const harm = (worth * powers[k]) / disturbance;
        for (let i = 0; i < users; i++) slope[i] -= harm * gamma[k * users + i];
        addCrossTerms(problem, curvature, k, worth * own);
        addOuterProduct(curvature, users, -harm * (own + 1 / disturbance), gamma, k * users);
      }
    },
  };
}

/** Σ slope_k·ln SINR_k: the rates' chords in ln SINR, without their constants. */
export function chordRate(problem: PowerProblem, slopes: Float64Array): RateModel {
  const { users, gamma } = problem;
  return {
    value(powers) {
      let sum = 0;
      for (let k = 0; k < users; k++) {
        if (slopes[k] !== 0) sum += slopes[k] * log(powers[k] / problem.disturbance(powers, k));
      }
      return sum;
    },
    expand(powers, { slope, curvature }) {
      for (let k = 0; k < users; k++) {
        if (slopes[k] === 0) continue;
        const disturbance = problem.disturbance(powers, k);
        const harm = slopes[k] / disturbance;
        slope[k] += slopes[k] / powers[k];
        curvature[k * users + k] += slopes[k] / powers[k] / powers[k];
        for (let i = 0; i < users; i++) slope[i] -= harm * gamma[k * users + i];
        addOuterProduct(curvature, users, -harm / disturbance, gamma, k * users);
      }
    },
  };
}

export function sumOfRates(first: RateModel, second: RateModel): RateModel {
  return {
    value: (powers) => first.value(powers) + second.value(powers),
    expand(powers, into) {
      first.expand(powers, into);
      second.expand(powers, into);
    },
  };
}

/** The bound only ever shrinks a user's power. Below this share of the sum rate, it may reach 0. */
const NEGLIGIBLE_SHARE = 1e-11;

/**
 * The paper's inequality ln(1 + x)/t ≥ a − b/x − c·t, with a, b and c taken at `anchor`. Times t at
 * the anchor, and without its constant, the rate's part is −Σ x̄²/((1 + x̄)·x): concave in ln p.
 * It leaves out the users whose weight is negative.
 */
export function lowerBoundRate(
  problem: PowerProblem,
  weights: Float64Array,
  anchor: Powers,
): RateModel {
  const { users, gamma } = problem;
  const negligible = NEGLIGIBLE_SHARE * problem.sumNats(anchor);
  const b = problem
    .sinrs(anchor)
    .map((x, k) => (x > negligible ? Math.max(0, weights[k]) * ((x * x) / (1 + x)) : 0));
  return {
    value(powers) {
      let sum = 0;
      for (let k = 0; k < users; k++) {
        if (b[k] > 0) sum -= (b[k] * problem.disturbance(powers, k)) / powers[k];
      }
      return sum;
    },
    expand(powers, { slope, curvature }) {
      for (let k = 0; k < users; k++) {
        if (b[k] === 0) continue;
        const harm = b[k] / powers[k];
        const own = (harm * problem.disturbance(powers, k)) / powers[k];
        slope[k] += own;
        for (let i = 0; i < users; i++) slope[i] -= harm * gamma[k * users + i];
        curvature[k * users + k] += (2 * own) / powers[k];
        addCrossTerms(problem, curvature, k, -harm / powers[k]);
      }
    },
  };
}
