import type { Conditions } from '@libs/cellfree';

/** A scheme's own parameters. */
export type Options = Readonly<Record<string, number | string | boolean>>;

type Idle =
  'pilotAssignment' | 'clusterShare' | 'angularSpreadDeg' | `fractional${'Exponent' | 'Kappa'}`;

/** M is the number of APs, and K of users. Both are counted from 0. */
interface AnyDrop<Coefficients, Own> {
  /** M×K: the large-scale gains. */
  gainsDb: number[][];
  /** M×K: whether the AP serves the user. */
  serves: boolean[][];
  /** K: each user's pilot. */
  pilots: number[];
  /** The most that one AP may radiate. */
  apPowerW: number;
  /** K: the QoS, as the least SINR of each user. */
  sinrTargets: number[];
  /** The same as `point.coefficients`. It tells the two kinds of drop apart. */
  coefficients: Coefficients;
  /** All resolved parameters. One that has no effect here, such as `fractionalKappa`, is null. */
  point: Omit<Conditions, Idle> & { readonly [Name in Idle]: Conditions[Name] | null };
  options: Own;
  /** The drop's number, from 0. */
  number: number;
  /** For one's own random choices. All points of a drop have the same. */
  seed: number;
}

/** `allocate` returns K watts. SINR = signal·watts / (1 + interference·watts). */
export interface UserDrop<Own = Options> extends AnyDrop<'per-user', Own> {
  /** K: a user's signal, over the noise, for each of its own watts. */
  signal: number[];
  /** K×K: the interference at user k, over the noise, for each watt of user i. */
  interference: number[][];
  /** M×K: the part of user k's watts that AP m radiates. Each column adds up to 1. */
  share: number[][];
}

/**
 * `allocate` returns M×K watts. With a = √watts, μ = linkMean + j·linkMeanImag, σ² = linkVariance:
 * SINR_k = (Σ_m μ_mkk·a_mk)² / (1 + Σ_i Σ_m σ²_mki·a_mi² + Σ_{i≠k} |Σ_m μ_mki·a_mi|²).
 */
export interface LinkDrop<Own = Options> extends AnyDrop<'per-link', Own> {
  /** M×K×K: at `[m][k][i]`, the mean of what AP m's beam for user i brings user k, real part. */
  linkMean: number[][][];
  linkMeanImag: number[][][];
  /** M×K×K: its variance. */
  linkVariance: number[][][];
  /** M×K: E‖v‖² of the beam before it was scaled, and 0 where the AP does not serve the user. */
  beamPower: number[][];
}

/** What one's own `allocate(drop)` is given. */
export type Drop<Own = Options> = UserDrop<Own> | LinkDrop<Own>;

/** What it returns: radiated watts for each user or each link, or null if the drop is infeasible. */
export type Powers = ArrayLike<number> | readonly ArrayLike<number>[] | null;
