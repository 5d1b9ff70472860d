import { exp } from './elementary.js';
import type { PropagationName } from './network/propagation/index.js';
import type { ShadowingName } from './network/shadowing/index.js';
import type { SchemeName } from './power-control/schemes/index.js';
import type { SolverName } from './power-control/solvers/index.js';
import type { PrecoderName } from './precoding/precoders.js';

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

export interface LayoutParameters {
  readonly aps: number;
  readonly users: number;
  readonly areaKm: number;
  readonly wrapAround: boolean;
  readonly propagation: PropagationName;
  readonly pathLossDbAt1Km: number;
  readonly pathLossExponent: number;
  readonly shadowing: ShadowingName;
  readonly shadowingDb: number;
  /** `null` where the shadowing has no correlation. */
  readonly decorrelationM: number | null;
}

/** All that theta and gamma depend on. */
export interface NetworkParameters extends LayoutParameters {
  readonly antennas: number;
  readonly csi: 'perfect' | 'imperfect';
  readonly userPowerW: number;
  readonly pilotSymbols: number;
  readonly bandwidthHz: number;
  readonly noiseFigureDb: number;
  readonly precoder: PrecoderName;
  readonly realizations: number;
}

/** The least rate in bit/s/Hz: one for all users, one for each, or what equal power gives. */
export type Qos = number | readonly number[] | 'equal-power' | 'equal-power-min';

/** What can change without a new theta. */
export interface PowerParameters {
  readonly apPowerW: number;
  readonly qos: Qos;
  readonly scheme: SchemeName;
  readonly solver: SolverName;
  readonly coherenceSymbols: number;
  readonly amplifierEfficiency: number;
  readonly apCircuitW: number;
  readonly staticW: number;
  readonly backhaulFixedW: number;
  readonly backhaulWPerGbps: number;
}

/** One combination of parameters, with every default resolved. */
export interface Point extends NetworkParameters, PowerParameters {}

/** All that power control knows of a drop. Matrices are stored row by row. */
export interface PrecoderStatistics {
  /** M×K: the mean power that AP m spends to bring user k one unit of signal power. */
  readonly theta: Float64Array;
  /** K×K: the interference at user k from one unit of user i's signal power. */
  readonly gamma: Float64Array;
}

const NOISE_TEMPERATURE_K = 290;
const BOLTZMANN_J_PER_K = 1.380649e-23;

export function fromDb(db: number): number {
  return exp(db * (Math.LN10 / 10));
}

export function noiseW({ bandwidthHz, noiseFigureDb }: NetworkParameters): number {
  return NOISE_TEMPERATURE_K * BOLTZMANN_J_PER_K * bandwidthHz * fromDb(noiseFigureDb);
}
