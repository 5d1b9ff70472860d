import { maximiseRatio } from '../solvers/maximise-ratio.js';
import type { Scheme } from './scheme.js';

export const maxEe: Scheme = (problem) => maximiseRatio(problem, problem.model.watts);
