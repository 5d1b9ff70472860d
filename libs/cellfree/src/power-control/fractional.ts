import { exp, log } from '../elementary.js';
import { mapped, zeros } from '../linear-algebra.js';
import type { Amplitudes } from './per-link/links.js';
import type { LinkProblem } from './per-link/problem.js';

/** The literature's exponents, which are also the defaults of a point. */
export const USUAL_FRACTIONAL = { perUserExponent: -0.5, perLinkExponent: 0.5, kappa: 0.5 };

/** Every AP at its limit, with watts in proportion to β^υ. */
export function fractionalAmplitudes(problem: LinkProblem, exponent: number): Amplitudes {
  const { ap, aps } = problem.links;
  const gains = problem.ofLinks(problem.statistics.gain);
  // A blocked link gets nothing at any exponent, and the others' weights are kept from overflowing.
  const logWeights = mapped(gains, (gain) => (gain > 0 ? exponent * log(gain) : -Infinity));
  const largest = zeros(aps).fill(-Number.MAX_VALUE);
  logWeights.forEach((logWeight, l) => (largest[ap[l]] = Math.max(largest[ap[l]], logWeight)));
  return problem.atTheLimit(mapped(logWeights, (logWeight, l) => exp(logWeight - largest[ap[l]])));
}
