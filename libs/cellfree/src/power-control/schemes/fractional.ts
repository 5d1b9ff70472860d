import { fractionalAmplitudes, fractionalPowers } from '../fractional.js';
import { solvedBy } from '../solution.js';
import type { Scheme } from './scheme.js';

/** A rule that needs only the gains nearby. It ignores the QoS. */
export const fractional: Scheme = {
  perUser(problem) {
    const { fractionalExponent, fractionalKappa } = problem.point;
    return solvedBy(problem, fractionalPowers(problem, fractionalExponent, fractionalKappa));
  },
  perLink: (problem) =>
    solvedBy(problem, fractionalAmplitudes(problem, problem.point.fractionalExponent)),
};
