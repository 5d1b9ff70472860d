import type { ClusterRule } from './rule.js';

export const all: ClusterRule = {
  usesPilots: false,
  serves: ({ gain }) => new Uint8Array(gain.length).fill(1),
  usualShare: () => 1,
};
