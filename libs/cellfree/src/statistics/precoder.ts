import type { NetworkParameters, PrecoderStatistics } from '../model.js';
import type { Channels } from '../estimates/variances.js';
import type { DropKey } from '../random/stream.js';
import type { Kernel } from '../kernels/kernel.js';

/** The source of Monte Carlo realizations, for a precoder that needs them. */
export interface Fading {
  readonly key: DropKey;
  readonly kernel: Kernel;
}

export interface Precoder {
  /** Why this precoder has no meaning for such a network, if so. */
  objection(parameters: NetworkParameters): string | undefined;
  /** About how many multiplications a drop takes in the kernel. It only sizes the first jobs. */
  kernelWork(parameters: NetworkParameters): number;
  statistics(channels: Channels, parameters: NetworkParameters, fading: Fading): PrecoderStatistics;
}
