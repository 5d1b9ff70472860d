import { mapped } from '../../linear-algebra.js';
import { maximiseRatio } from '../solvers/maximise-ratio.js';
import type { Scheme } from './scheme.js';

/** The backhaul's traffic term adds a constant to 1/EE, so the solver can leave it out. */
export const maxEe: Scheme = (problem) =>
  maximiseRatio(problem, {
    perUnit: mapped(problem.radiatedWPerUnit, (watts) => watts / problem.point.amplifierEfficiency),
    fixed: problem.fixedW,
  });
