import type { ClusterRule } from './rule.js';

/** Ngo et al. (2018): the fewest of a user's strongest APs that hold a share of its total gain. */
export const gainShare: ClusterRule = {
  usesPilots: false,
  serves({ gain, users, clusterShare }) {
    const serves = new Uint8Array(gain.length);
    const aps = gain.length / users;
    const ascending = new Float64Array(aps);
    for (let k = 0; k < users; k++) {
      for (let m = 0; m < aps; m++) ascending[m] = gain[m * users + k];
      ascending.sort();
      // Counted from the weakest, so that rounding loses no AP at a share of 1.
      let spare = (1 - clusterShare) * ascending.reduce((sum, value) => sum + value);
      let leftOut = 0;
      while (leftOut < aps - 1 && ascending[leftOut] <= spare) spare -= ascending[leftOut++];
      const weakest = ascending[leftOut];
      let ties = ascending.lastIndexOf(weakest) - leftOut + 1;
      for (let link = k; link < gain.length; link += users) {
        if (gain[link] > weakest || (gain[link] === weakest && ties-- > 0)) serves[link] = 1;
      }
    }
    return serves;
  },
  usualShare: () => 0.1,
};
