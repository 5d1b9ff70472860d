import type { NetworkParameters, PrecoderStatistics } from '../model.js';
import { estimateChannels } from '../network/estimation.js';
import type { Fading } from './precoder.js';
import { PRECODERS } from './precoders.js';

/** Theta and gamma of a network with these M×K gains. */
export function precoderStatistics(
  gainsDb: Float64Array,
  parameters: NetworkParameters,
  fading: Fading,
): PrecoderStatistics {
  const channels = estimateChannels(gainsDb, parameters);
  return PRECODERS[parameters.precoder].statistics(channels, parameters, fading);
}
