import { masterAps } from '../gains/master-aps.js';
import { indexOfLeast } from '../linear-algebra.js';
import { random } from './random.js';
import type { PilotRule } from './rule.js';

/** Demir, Björnson and Sanguinetti (2021): the pilot heard least at the user's master AP. */
export const leastInterference: PilotRule = {
  assign({ snrPerW, users, pilotSymbols }) {
    const masters = masterAps(snrPerW, users);
    const pilots = new Int32Array(users).map((_, k) => k);
    const heard = new Float64Array(pilotSymbols);
    for (let k = pilotSymbols; k < users; k++) {
      heard.fill(0);
      for (let i = 0; i < k; i++) heard[pilots[i]] += snrPerW[masters[k] * users + i];
      pilots[k] = indexOfLeast(heard);
    }
    return pilots;
  },

  /** Measured: it strays from an even split about half as far as `random` does. */
  mostSharing(users, pilotSymbols) {
    const halfway = (users / pilotSymbols + random.mostSharing(users, pilotSymbols)) / 2;
    return Math.min(users - pilotSymbols + 1, Math.ceil(halfway));
  },
};
