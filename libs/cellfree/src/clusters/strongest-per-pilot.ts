import { masterAps } from '../gains/master-aps.js';
import type { ClusterRule } from './rule.js';

/** The dynamic cooperation clusters of Demir, Björnson and Sanguinetti (2021). */
export const strongestPerPilot: ClusterRule = {
  usesPilots: true,
  serves({ gain, pilots, users }) {
    const serves = new Uint8Array(gain.length);
    masterAps(gain, users).forEach((m, k) => (serves[m * users + k] = 1));
    const strongest = new Int32Array(users);
    for (let row = 0; row < gain.length; row += users) {
      strongest.fill(-1);
      for (let k = 0; k < users; k++) {
        const best = strongest[pilots[k]];
        if (best < 0 || gain[row + k] > gain[row + best]) strongest[pilots[k]] = k;
      }
      for (const k of strongest) if (k >= 0) serves[row + k] = 1;
    }
    return serves;
  },
  usualShare: (users, pilotSymbols) => Math.min(1, pilotSymbols / users),
};
