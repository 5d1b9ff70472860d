import type { BeamTask } from './beam-task.js';

export interface KernelTask {
  /** Antennas × users standard deviations of Ĝ, each column of unit power. */
  readonly deviations: Float64Array;
  readonly users: number;
  /** Each antenna draws this many normals, and user k takes number `k mod pilots`. */
  readonly pilots: number;
  readonly realizations: number;
  /** Generator states. After a multiple of 16 realizations, the next call can go on from them. */
  readonly lanes: Int32Array;
}

/** The largest share of a number that one rounding changes. */
export const ROUNDOFF = { single: 1 / 0x100_0000, double: Number.EPSILON / 2 };

export interface Kernel {
  readonly roundoff: number;
  /**
   * Zero-forcing, of uncorrelated fading with pilots by index. Adds |b|² of each realization to
   * `totals`, or NaN where Ĝ has no full rank.
   */
  accumulate(task: KernelTask, totals: Float64Array): void;
  /** Every other precoder. Adds the moments of each realization's beams to `totals`. */
  accumulateBeams(task: BeamTask, totals: Float64Array): void;
}
