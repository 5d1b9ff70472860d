import { maximiseRatioPerLink } from '../per-link/maximise-ratio.js';
import { maximiseRatio } from '../solvers/maximise-ratio.js';
import { maximiseRatioJointly } from '../uplink/joint.js';
import type { Scheme } from './scheme.js';

export const maxSumRate: Scheme = {
  perUser: (problem, solver) => maximiseRatio(problem, problem.model.free, solver),
  perLink: (problem) => maximiseRatioPerLink(problem, problem.model.free),
  withWeights: (uplink, solver) => maximiseRatioJointly(uplink, uplink.model.free, solver),
};
