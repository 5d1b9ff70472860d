import { dot, zeros } from '../linear-algebra.js';
import type { Powers } from './problem.js';

/** Rounding may break a limit by this share when the QoS takes all of it. */
export const LOAD_TOLERANCE = 1e-9;

/** How K users disturb each other. */
export interface Coupling {
  readonly users: number;
  readonly gamma: Float64Array;
  readonly hasInterference: boolean;
}

/** The same with γᵀ: the dual problem, whose powers are the prices of this one's. */
export function transposed({ users, gamma, hasInterference }: Coupling): Coupling {
  const result = zeros(gamma.length);
  for (let k = 0; k < users; k++) {
    for (let i = 0; i < users; i++) result[i * users + k] = gamma[k * users + i];
  }
  return { users, gamma: result, hasInterference };
}

/**
 * Gives a function that solves (I − diag(s)·γ)·p = b, or nothing where interference rules out the
 * SINR targets s at any power. That is so exactly when elimination without pivoting meets a pivot
 * that is not positive. Otherwise b ≥ 0 gives p ≥ 0, in floating point too.
 */
export function sinrSystem(
  problem: Coupling,
  targets: Float64Array,
): ((b: Float64Array) => Powers) | undefined {
  if (!problem.hasInterference) return (b) => b.slice();
  const { users: n, gamma } = problem;
  const lu = zeros(n * n);
  for (let k = 0; k < n; k++) {
    const row = k * n;
    for (let i = 0; i < n; i++) lu[row + i] = -targets[k] * gamma[row + i];
    lu[row + k] += 1;
    for (let j = 0; j < k; j++) {
      const factor = (lu[row + j] /= lu[j * n + j]);
      for (let i = j + 1; i < n; i++) lu[row + i] -= factor * lu[j * n + i];
    }
    if (!(lu[row + k] > 0)) return undefined;
  }
  return (b) => {
    const p = b.slice();
    for (let k = 0; k < n; k++) p[k] -= dot(lu, k * n, p, 0, k);
    for (let k = n - 1; k >= 0; k--) {
      p[k] = (p[k] - dot(lu, k * n + k + 1, p, k + 1, n - k - 1)) / lu[k * n + k];
    }
    return p;
  };
}
