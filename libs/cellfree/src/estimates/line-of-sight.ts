import { cosPi, sinPi } from '../elementary.js';
import { AP_HEIGHT_M } from '../gains/propagation/propagation.js';
import { fromDb } from '../model.js';
import type { EstimationParameters } from './variances.js';

/** Under `by-distance`, the Rice factor in dB falls along this line. */
const FACTOR_DB_AT_0_M = 13;
const FACTOR_DB_PER_M = 0.03;

export function hasLineOfSight({ riceFactorDb }: EstimationParameters): boolean {
  return riceFactorDb !== 'none';
}

export interface SplitGains {
  /** M×K: the gain that is left to the scattered part, as a plain ratio. */
  readonly scattered: Float64Array;
  /** M×K×N pairs of re and im: h̄, over the root of the noise power. */
  readonly direct: Float64Array;
}

/** Shares each link's gain between its line of sight and its scatterers, by its Rice factor. */
export function splitGains(
  gain: Float64Array,
  angles: Float64Array,
  { antennas, riceFactorDb }: EstimationParameters,
  noise: number,
): SplitGains {
  const scattered = new Float64Array(gain.length);
  const direct = new Float64Array(2 * antennas * gain.length);
  for (let link = 0, at = 0; link < gain.length; link++) {
    const distanceM = AP_HEIGHT_M / angles[4 * link + 3];
    const factor = fromDb(
      typeof riceFactorDb === 'number'
        ? riceFactorDb
        : FACTOR_DB_AT_0_M - FACTOR_DB_PER_M * distanceM,
    );
    scattered[link] = gain[link] / (factor + 1);
    const amplitude = Math.sqrt((scattered[link] * factor) / noise);
    const halfTurns = -angles[4 * link + 1] * angles[4 * link + 2];
    for (let n = 0; n < antennas; n++) {
      direct[at++] = amplitude * cosPi(n * halfTurns);
      direct[at++] = amplitude * sinPi(n * halfTurns);
    }
  }
  return { scattered, direct };
}
