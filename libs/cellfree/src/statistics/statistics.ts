import type { NetworkParameters, UserStatistics } from '../model.js';
import { estimateChannels } from '../estimates/variances.js';
import type { Fading } from './precoder.js';
import { PRECODERS } from './precoders.js';

/** Theta and gamma of a network with these M×K gains. */
export function precoderStatistics(
  gainsDb: Float64Array,
  parameters: NetworkParameters,
  fading: Fading,
): UserStatistics {
  const channels = estimateChannels(gainsDb, parameters);
  return {
    coefficients: 'per-user',
    gain: channels.gain,
    pilots: new Int32Array(parameters.users).map((_, k) => k % parameters.pilotSymbols),
    serves: new Uint8Array(gainsDb.length).fill(1),
    ...PRECODERS[parameters.precoder].statistics(channels, parameters, fading),
  };
}
