import { maximiseRatioPerLink } from '../per-link/maximise-ratio.js';
import { maximiseRatio } from '../solvers/maximise-ratio.js';
import { maximiseRatioJointly } from '../uplink/joint.js';
import type { Scheme } from './scheme.js';

export const maxEe: Scheme = {
  perUser: (problem, solver) => maximiseRatio(problem, problem.model.watts, solver),
  perLink: (problem) => maximiseRatioPerLink(problem, problem.model.watts),
  withWeights: (uplink, solver) => maximiseRatioJointly(uplink, uplink.model.watts, solver),
};
