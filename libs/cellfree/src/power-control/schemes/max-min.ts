import { maxMinPerLink } from '../per-link/max-min.js';
import { equalise } from '../solvers/equalise.js';
import { equaliseJointly } from '../uplink/joint.js';
import type { Scheme } from './scheme.js';

/** The highest rate that all users get at once, at the least power. It ignores the QoS. */
export const maxMin: Scheme = {
  perUser: equalise,
  perLink: maxMinPerLink,
  withWeights: equaliseJointly,
};
