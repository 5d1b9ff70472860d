import type { Scheme } from './scheme.js';

/** No power control. It ignores the QoS. */
export const equalPower: Scheme = (problem) => problem.solvedBy(problem.equalPowers);
