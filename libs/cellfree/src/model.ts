import { exp } from './elementary.js';

/**
 * Raise this with any change that moves a bit of a drop's result. Results of two versions are
 * never added together.
 */
export const NUMERICS_VERSION = 1;

/** `[x, y]` in metres. */
export type Position = readonly [number, number];

/** Positions that are the same in every drop. What is left out is drawn at random. */
export interface Site {
  readonly apPositions?: readonly Position[];
  readonly userPositions?: readonly Position[];
}

/** What sets the noise. */
export interface Receiver {
  readonly bandwidthHz: number;
  readonly noiseFigureDb: number;
}

/** What power control needs with one coefficient for each user. Matrices are stored row by row. */
export interface PrecoderStatistics {
  /** M×K: the mean power that AP m spends to bring user k one unit of signal power. */
  readonly theta: Float64Array;
  /** K×K: the interference at user k from one unit of user i's signal power. */
  readonly gamma: Float64Array;
  /** Why the precoder has no statistics in this drop, if so. Theta and gamma are then NaN. */
  readonly fault?: string;
  /** K: the mean ln(1 + SINR) of the uplink's ergodic bound, where it was asked for. */
  readonly ergodicNats?: Float64Array;
}

/** Who hears whom in a drop, and who serves whom. */
export interface Association {
  /** M×K: β as a plain ratio, not divided by the noise. */
  readonly gain: Float64Array;
  /** Each user's pilot, from 0. */
  readonly pilots: Int32Array;
  /** M×K: 1 where AP m serves user k. */
  readonly serves: Uint8Array;
}

export interface Rounding {
  /** The share of a link's gain that rounding may show as interference, where a beam leaves none. */
  readonly roundingShare?: number;
}

export interface UserStatistics extends Association, PrecoderStatistics, Rounding {
  readonly coefficients: 'per-user';
}

/**
 * What the beam of link (m, i), at unit mean power, does at user k: μ_mki and σ²_mki. Gains are
 * divided by the noise in watts, so the square of a link's coefficient is the watts it radiates.
 */
export interface LinkMoments {
  /** M×K: E‖v_mi‖² before the beam was scaled, and 0 where the AP does not serve the user. */
  readonly beamPower: Float64Array;
  /** For each user i, the users k at which μ_mki may differ from 0, in order. It includes i. */
  readonly sharing: readonly Int32Array[];
  /** M×K: where a link's means start, one for each of `sharing[i]`. −1 where it is not served. */
  readonly meanAt: Int32Array;
  /** μ_mii is real and not negative. */
  readonly mean: Float64Array;
  readonly meanImag: Float64Array;
  /** M×K: a link's row of `variance`, which links may share. −1 where it is not served. */
  readonly varianceRow: Int32Array;
  /** Rows of K: σ²_mki is at `varianceRow[m * K + i] * K + k`. */
  readonly variance: Float64Array;
}

export interface LinkStatistics extends Association, LinkMoments, Rounding {
  readonly coefficients: 'per-link';
}

/** All that power control knows of a drop. */
export type DropStatistics = UserStatistics | LinkStatistics;

/** A measure of the user's own, as it is summed and shown. */
export type UserMeasureName = `measures.${string}`;

const NOISE_TEMPERATURE_K = 290;
const BOLTZMANN_J_PER_K = 1.380649e-23;

export function fromDb(db: number): number {
  return exp(db * (Math.LN10 / 10));
}

export function noiseW({ bandwidthHz, noiseFigureDb }: Receiver): number {
  return NOISE_TEMPERATURE_K * BOLTZMANN_J_PER_K * bandwidthHz * fromDb(noiseFigureDb);
}
