import { zeros } from '../linear-algebra.js';
import { type Association, noiseW, type Receiver } from '../model.js';
import { pilotsInTurn } from '../pilots/by-index.js';
import { sharingUsers } from '../pilots/sharing.js';

export interface EstimationParameters extends Receiver {
  readonly users: number;
  readonly antennas: number;
  readonly csi: 'perfect' | 'imperfect';
  readonly userPowerW: number;
  readonly pilotSymbols: number;
  readonly angularSpreadDeg: number | 'none';
  readonly riceFactorDb: number | 'none' | 'by-distance';
}

/** M×K, for each antenna of uncorrelated fading. A channel is its estimate plus an independent error. */
export interface Variances {
  readonly estimate: Float64Array;
  readonly error: Float64Array;
}

/** Users with the same source have estimates that are made of the same random vector at each AP. */
export function sourcesOf(pilots: Int32Array, { csi, users }: EstimationParameters): Int32Array {
  return csi === 'perfect' ? pilotsInTurn(users, users) : pilots;
}

/** MMSE estimation from uplink pilots. */
export function estimateVariances(
  { gain, pilots }: Association,
  parameters: EstimationParameters,
): Variances {
  const error = zeros(gain.length);
  if (parameters.csi === 'perfect') return { estimate: gain, error };

  const { users } = parameters;
  const pilotEnergy = (parameters.userPowerW / noiseW(parameters)) * parameters.pilotSymbols;
  const sharing = sharingUsers(pilots);
  const estimate = zeros(gain.length);
  for (let row = 0; row < gain.length; row += users) {
    for (let k = 0; k < users; k++) {
      const own = pilotEnergy * gain[row + k];
      const sharers = sharing[k];
      let others = 1;
      for (let j = 0; j < sharers.length; j++) {
        if (sharers[j] !== k) others += pilotEnergy * gain[row + sharers[j]];
      }
      // The error has its own formula, since gain − estimate cancels on a strong link.
      estimate[row + k] = (gain[row + k] * own) / (own + others);
      error[row + k] = (gain[row + k] * others) / (own + others);
    }
  }
  return { estimate, error };
}
