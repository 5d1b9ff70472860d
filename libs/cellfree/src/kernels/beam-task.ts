/** What a user is to a group of beams. A user with a beam is suppressed too. */
export const ROLE = { other: 0, suppressed: 1, beam: 2 } as const;

/**
 * Beams to form from random estimates. Antennas come in blocks of `size`, whose matrices are stored
 * as in small-matrices.ts. For each block in turn, a realization draws one standard normal vector z
 * for each source, and user k's estimate there is h_k = shape·z.
 *
 * A group of beams has one cluster of blocks and one set of suppressed users, so one factorisation.
 * F has the cluster's `matrices` on its diagonal.
 *
 * - Centralised: with W = F·H over the suppressed users, u_k = W·(WᴴW + diag(weights))⁻¹·e_k·target_k,
 *   and the beam is v_k = Fᴴ·u_k.
 * - Local: one group, of all blocks. v_k = (Σ_i weight_i²·h_i·h_iᴴ + FFᴴ)⁻¹·h_k, u_k = Fᴴ·v_k, and
 *   target_k is 1 / weight_k².
 */
export interface BeamTask {
  readonly isLocal: boolean;
  readonly size: number;
  /** For each user, which z it takes. All up to the highest are drawn. */
  readonly sources: Int32Array;
  /** Blocks × users, full. */
  readonly shapes: Float64Array;
  /** Groups × users, of ROLE. */
  readonly roles: Uint8Array;
  /** Groups × blocks, 1 in the cluster. */
  readonly clusters: Uint8Array;
  /** One for each 1 of `clusters`, in order: full, lower triangular, with a real diagonal. */
  readonly matrices: Float64Array;
  readonly weights: Float64Array;
  /** For each user, the value that its own gain h_kᴴv_k approaches at a high SNR. */
  readonly targets: Float64Array;
  /**
   * After all z, a realization draws a phase for each AP and user, as the direction of a normal.
   * The estimates then also have that phase times `direct`: blocks × users × size, complex.
   */
  readonly lineOfSight?: { readonly direct: Float64Array; readonly blocksPerAp: number };
  /**
   * Asks for the uplink's rate, where centralised beams receive. With G like `matrices`,
   * SINR_k = sent_k·|h_kᴴv_k|² / (Σ_{i≠k} sent_i·|h_iᴴv_k|² + ‖Gᴴu_k‖²).
   */
  readonly ergodic?: { readonly sent: Float64Array; readonly noiseFactors: Float64Array };
  /** Lanes are advanced as if this were rounded up to a multiple of 16. */
  readonly realizations: number;
  readonly lanes: Int32Array;
}

/**
 * The totals have a record for each beam, group by group and user by user. It holds the sums of:
 *
 * 1. the own gain g, g², its shortfall d = target − g, and d². The variance of a g that is near its
 *    target would be lost to rounding, so that of d stands in for it.
 * 2. |h_kᴴv|² for each user k. That of the beam's own user means nothing.
 * 3. u·uᴴ, packed, for each block of the cluster. In v·vᴴ, rounding would swamp what little a beam
 *    sends in the direction of a large estimation error.
 * 4. for a local beam, h_kᴴv for each user of the same source, as real and imaginary parts.
 * 5. with `ergodic`, ln(1 + SINR).
 */
export const OWN_SUMS = 4;

export function recordLength(users: number, blocks: number, size: number, means = 0): number {
  return OWN_SUMS + users + blocks * size * size + 2 * means;
}
