import type { ClusterRule } from './rule.js';

/** Each user's `clusterSize` strongest APs. Ties go to the lowest index. */
export const strongest: ClusterRule = {
  usesPilots: false,
  serves({ gain, users, clusterSize }) {
    const serves = new Uint8Array(gain.length);
    for (let k = 0; k < users; k++) {
      const links = Array.from({ length: gain.length / users }, (_, m) => m * users + k);
      links.sort((a, b) => gain[b] - gain[a]);
      for (const link of links.slice(0, clusterSize)) serves[link] = 1;
    }
    return serves;
  },
  usualShare: () => 0.1,
};
