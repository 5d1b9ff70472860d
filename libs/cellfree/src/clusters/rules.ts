import { all } from './all.js';
import { gainShare } from './gain-share.js';
import type { ClusterRule } from './rule.js';
import { strongest } from './strongest.js';
import { strongestPerPilot } from './strongest-per-pilot.js';

export const CLUSTER_RULES = {
  all,
  'strongest-per-pilot': strongestPerPilot,
  'gain-share': gainShare,
  strongest,
};

export type ClusterRuleName = keyof typeof CLUSTER_RULES;

type Traits = Omit<ClusterRule, 'serves'>;

const ANY_FILE: Traits = { usesPilots: true, usualShare: () => 1 };

/** What is known of a rule before it runs. */
export function clusterTraits(rule: string): Traits {
  return CLUSTER_RULES[rule as ClusterRuleName] ?? ANY_FILE;
}
