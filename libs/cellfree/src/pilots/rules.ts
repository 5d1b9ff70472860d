import { byIndex } from './by-index.js';
import { greedy } from './greedy.js';
import { leastInterference } from './least-interference.js';
import { random } from './random.js';

export const PILOT_RULES = {
  index: byIndex,
  random,
  greedy,
  'least-interference': leastInterference,
};

export type PilotRuleName = keyof typeof PILOT_RULES;
