import { maximiseRatio } from '../solvers/maximise-ratio.js';
import type { Scheme } from './scheme.js';

export const maxEe: Scheme = {
  perUser: (problem, solver) => maximiseRatio(problem, problem.model.watts, solver),
  perLink: () => ({ status: 'failed', reason: 'max-ee has no solver for each link' }),
};
