import { fractionalAmplitudes } from '../fractional.js';
import { solvedBy } from '../solution.js';
import type { Scheme } from './scheme.js';

/** A rule that needs only the gains nearby. It ignores the QoS. */
export const fractional: Scheme = {
  perUser: (problem) => solvedBy(problem, problem.fractionalPowers()),
  perLink: (problem) =>
    solvedBy(problem, fractionalAmplitudes(problem, problem.point.fractionalExponent)),
};
