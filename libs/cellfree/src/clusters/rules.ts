import { all } from './all.js';
import { gainShare } from './gain-share.js';
import { strongestPerPilot } from './strongest-per-pilot.js';

export const CLUSTER_RULES = {
  all,
  'strongest-per-pilot': strongestPerPilot,
  'gain-share': gainShare,
};

export type ClusterRuleName = keyof typeof CLUSTER_RULES;
