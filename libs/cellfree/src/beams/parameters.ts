import type { ChannelParameters } from './precoder.js';
import type { PrecoderName } from './precoders/index.js';

/** All that the statistics of a drop depend on. */
export interface NetworkParameters extends ChannelParameters {
  readonly precoder: PrecoderName;
  readonly coefficients: 'per-user' | 'per-link';
}
