import { byIndex } from './by-index.js';
import { greedy } from './greedy.js';
import { leastInterference } from './least-interference.js';
import { random } from './random.js';
import { isFileName } from '../rule-name.js';

export const PILOT_RULES = {
  index: byIndex,
  random,
  greedy,
  'least-interference': leastInterference,
};

export type PilotRuleName = keyof typeof PILOT_RULES;

/** Nothing is known of how a user's file shares the pilots, so no point is skipped for it. */
export function mostSharing(rule: string, users: number, pilotSymbols: number): number {
  return isFileName(rule) ? 1 : PILOT_RULES[rule as PilotRuleName].mostSharing(users, pilotSymbols);
}
