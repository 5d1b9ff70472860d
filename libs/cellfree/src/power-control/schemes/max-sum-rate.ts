import { maximiseRatio } from '../solvers/maximise-ratio.js';
import type { Scheme } from './scheme.js';

export const maxSumRate: Scheme = {
  perUser: (problem, solver) => maximiseRatio(problem, problem.model.free, solver),
  perLink: () => ({ status: 'failed', reason: 'max-sum-rate has no solver for each link' }),
};
