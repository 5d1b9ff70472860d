import { mapped, zeros } from '../linear-algebra.js';
import { fromDb, type NetworkParameters, noiseW } from '../model.js';

/** M×K variances. A channel is its estimate plus an independent error. */
export interface Channels {
  readonly gain: Float64Array;
  readonly estimate: Float64Array;
  readonly error: Float64Array;
}

/** The number of independent estimates at an antenna. User k has number `k mod` this. */
export function distinctPilots({ csi, users, pilotSymbols }: NetworkParameters): number {
  return csi === 'perfect' ? users : Math.min(users, pilotSymbols);
}

/** MMSE estimation from uplink pilots. */
export function estimateChannels(gainsDb: Float64Array, parameters: NetworkParameters): Channels {
  const gain = mapped(gainsDb, fromDb);
  const error = zeros(gain.length);
  if (parameters.csi === 'perfect') return { gain, estimate: gain, error };

  const { users } = parameters;
  const pilots = distinctPilots(parameters);
  const pilotEnergy = (parameters.userPowerW / noiseW(parameters)) * parameters.pilotSymbols;
  const estimate = zeros(gain.length);
  for (let row = 0; row < gain.length; row += users) {
    for (let k = 0; k < users; k++) {
      const own = pilotEnergy * gain[row + k];
      let others = 1;
      for (let i = k % pilots; i < users; i += pilots) {
        if (i !== k) others += pilotEnergy * gain[row + i];
      }
      // The error has its own formula, since gain − estimate cancels on a strong link.
      estimate[row + k] = (gain[row + k] * own) / (own + others);
      error[row + k] = (gain[row + k] * others) / (own + others);
    }
  }
  return { gain, estimate, error };
}
