import type { AssociationParameters } from '../clusters/association.js';
import type { Covariances } from '../estimates/covariances.js';
import type { EstimationParameters } from '../estimates/variances.js';
import type { Kernel } from '../kernels/kernel.js';
import type { LayoutParameters } from '../gains/layout.js';
import type { Association, LinkMoments, PrecoderStatistics } from '../model.js';
import type { DropKey } from '../random/stream.js';

export interface ChannelParameters
  extends LayoutParameters, AssociationParameters, EstimationParameters {
  readonly realizations: number;
}

/** The source of Monte Carlo realizations, for a precoder that needs them. */
export interface Fading {
  readonly key: DropKey;
  readonly kernel: Kernel;
}

/** Some realizations of the estimates: R×M×N×K, or at one AP R×N×K. Each is a pair of re and im. */
export interface Batch {
  readonly estimates: Float64Array;
  readonly realizations: number;
  /** From 0. */
  readonly number: number;
  readonly ap?: number;
  readonly combinerWatts: Float64Array;
}

/** Gives beams in the shape of the estimates. */
export type FormBeams = (batch: Batch) => Float64Array;

export interface BeamPowers {
  /** K: each user's power in the formula of a beam. It may be 0. */
  readonly combinerWatts: Float64Array;
  /** K: what the users send on the uplink. It asks a centralised combiner for the ergodic bound. */
  readonly sentWatts?: Float64Array;
}

/** A drop, as a precoder sees it. */
export interface Channels extends Association, BeamPowers {
  readonly parameters: ChannelParameters;
  readonly fading: Fading;
  /** Computed on request, since the closed forms of uncorrelated fading do without. */
  readonly covariances: () => Covariances;
  /** The user's function, where the precoder is a file. */
  readonly formBeams?: FormBeams;
}

export interface Precoder {
  /** Whether the pilot power is in its formula, and so matters with perfect CSI too. */
  readonly isRegularised: boolean;
  /** Whether its statistics are averages over realizations. */
  readonly isSampled: boolean;
  readonly defaultCoefficients: 'per-user' | 'per-link';
  /** Why this precoder has no meaning for such a network, if so. */
  skipReason?(parameters: ChannelParameters): string | undefined;
  /** About how many multiplications a drop takes in the kernel. It only sizes jobs and calls. */
  kernelWork(parameters: ChannelParameters): number;
  /** Its part of `roundingShare`, if it finds a small interference as a difference of large terms. */
  readonly roundingShare?: (kernel: Kernel) => number;
  perUser(channels: Channels): PrecoderStatistics;
  /** Only a local precoder has a beam for each link. */
  perLink?(channels: Channels): LinkMoments;
}
