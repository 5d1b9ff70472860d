import { maximiseRatio } from '../solvers/maximise-ratio.js';
import type { Scheme } from './scheme.js';

/** The sum rate is the efficiency of a network whose power is free. */
export const maxSumRate: Scheme = (problem) =>
  maximiseRatio(problem, { perUnit: new Float64Array(problem.users), fixed: 1 });
