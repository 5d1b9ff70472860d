import type { Conditions } from '@libs/cellfree';

/** The parameters of the user's own code. */
export type Options = Readonly<Record<string, number | string | boolean>>;

type Idle =
  | 'pilotAssignment'
  | 'clusterShare'
  | 'clusterSize'
  | 'angularSpreadDeg'
  | 'uplinkPowerW'
  | 'userCircuitW'
  | 'lsfd'
  | 'rateBound'
  | 'combinerPowers'
  | `fractional${'Exponent' | 'Kappa'}`;

/** A number, or rows of one length. */
type Rows = number | boolean | ArrayLike<Rows>;

export interface Complex<Part> {
  re: Part;
  im: Part;
}

/** What `positions` is given. M counts the APs, K the users and N the antennas of an AP, all from 0. */
export interface PositionsDrop<Own = Options> {
  /** The name of the function that is called. */
  stage: string;
  /** The parameters that this stage may depend on. One that has no effect here is null. */
  point: Omit<Conditions, Idle> & { readonly [Name in Idle]: Conditions[Name] | null };
  options: Own;
  /** The drop's number, from 0. */
  number: number;
  /** For one's own random choices. All points of a drop have the same at one stage. */
  seed: number;
  /** What earlier stages of this drop have kept. */
  kept: Record<string, unknown>;
  /** Adds a measure of one's own. */
  record(name: string, value: number | boolean): void;
  /** Hands a value to the later stages of this drop. */
  keep(name: string, value: Rows | Complex<Rows>): void;
}

/** What `gains` is given. In `solve` these are null. */
export interface GainsDrop<Own = Options> extends PositionsDrop<Own> {
  /** M×2, in metres. */
  apPositions: number[][];
  /** K×2, in metres. */
  userPositions: number[][];
  /** M×K, on the ground. */
  distancesM: number[][];
}

export interface Candidate {
  awake?: ArrayLike<boolean>;
  pilots?: ArrayLike<number>;
  serves?: readonly ArrayLike<boolean>[];
  powers?: Powers;
  /** A built-in one. By default, `equal-power`. */
  scheme?: string;
  realizations?: number;
}

/** Unless it is solved, its numbers are NaN. */
export interface Evaluation {
  status: 'solved' | 'infeasible' | 'failed';
  reason: string | null;
  rates: number[];
  eeMbitPerJ: number;
  totalPowerW: number;
  qosMet: boolean;
  /** The arrays that `allocate` would get. */
  [name: string]: unknown;
}

/** What `awake` is given. */
export interface AwakeDrop<Own = Options> extends GainsDrop<Own> {
  /** M×K: the large-scale gains. */
  gainsDb: number[][];
  noiseW: number;
  /** Tries a candidate with the built-in rules. */
  evaluate(candidate?: Candidate): Evaluation;
}

/** What `pilots` is given. */
export interface PilotsDrop<Own = Options> extends AwakeDrop<Own> {
  /** M: whether the AP is awake. */
  awake: boolean[];
}

/** What `clusters` is given. */
export interface ClustersDrop<Own = Options> extends PilotsDrop<Own> {
  /** K: each user's pilot. */
  pilots: number[];
}

/** What `beams` and `simulate` are given. */
export interface BeamsDrop<Own = Options> extends ClustersDrop<Own> {
  /** M×K: whether the AP serves the user. */
  serves: boolean[][];
  /** M×K×N×N, over the noise power in watts. */
  errorCovariance: Complex<number[][][][]>;
  /** In `beams`, under `processing: local`. */
  ap?: number;
  /** K, in `beams` on the uplink: the power of each user for which to form the combiners. It may be 0. */
  combinerWatts?: number[];
}

interface AnyDrop<Coefficients, Own> extends BeamsDrop<Own> {
  /** The most that one AP may radiate, or on the uplink one user. */
  apPowerW: number;
  /** The limit on share·watts. */
  limitW: number;
  /** K: the QoS, as the least SINR of each user. */
  sinrTargets: number[];
  /** As `point.coefficients`, and `per-user` on the uplink. It tells the two kinds of drop apart. */
  coefficients: Coefficients;
}

/** `allocate` returns K watts. SINR = signal·watts / (1 + interference·watts). */
export interface UserDrop<Own = Options> extends AnyDrop<'per-user', Own> {
  /** K: a user's signal, over the noise, for each of its own watts. */
  signal: number[];
  /** K×K: the interference at user k, over the noise, for each watt of user i. */
  interference: number[][];
  /** M×K: the part of user k's watts that AP m radiates. Each column adds up to 1. On the uplink, the K×K identity. */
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

/** What `measure` is given. */
export type MeasureDrop<Own = Options> = Drop<Own> & {
  /** The radiated watts: K per user, or M×K per link. Null under a whole model. */
  powers: number[] | number[][] | null;
  /** K, in bit/s/Hz. */
  rates: number[];
  eeMbitPerJ: number | null;
  totalPowerW: number | null;
};

/** What `allocate` returns: radiated watts for each user or each link, or null if the drop is infeasible. */
export type Powers = ArrayLike<number> | readonly ArrayLike<number>[] | null;
