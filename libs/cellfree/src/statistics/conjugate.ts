import { columnSums, transposeTimes } from '../linear-algebra.js';
import { distinctPilots } from '../estimates/variances.js';
import type { Precoder } from './precoder.js';

/** Conjugate beamforming with one power coefficient per user, in closed form. */
export const conjugate: Precoder = {
  objection: () => undefined,
  kernelWork: () => 0,
  statistics({ gain, estimate }, parameters) {
    const { users, antennas } = parameters;
    const total = columnSums(estimate, users);
    const theta = estimate.map(
      (v, link) => v / total[link % users] / (antennas * total[link % users]),
    );
    const gamma = transposeTimes(gain, theta, users);

    // A beam also adds up coherently at the other users of its pilot.
    const pilots = distinctPilots(parameters);
    for (let k = 0; k < users; k++) {
      for (let i = k % pilots; i < users; i += pilots) {
        if (i === k) continue;
        let overlap = 0;
        for (let row = 0; row < estimate.length; row += users) {
          overlap += Math.sqrt(estimate[row + k] * estimate[row + i]) / total[i];
        }
        gamma[k * users + i] += overlap * overlap;
      }
    }
    return { theta, gamma };
  },
};
