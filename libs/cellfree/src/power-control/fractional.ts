import { exp, log } from '../elementary.js';
import { mapped, zeros } from '../linear-algebra.js';
import type { Amplitudes } from './per-link/links.js';
import type { LinkProblem } from './per-link/problem.js';
import type { PowerProblem, Powers } from './problem.js';

/** The literature's exponents, which are also the defaults of a point. */
export const USUAL_FRACTIONAL = { perUserExponent: -0.5, perLinkExponent: 0.5, kappa: 0.5 };

/**
 * With ω_k the largest share of user k's watts at one AP, and u_k = (its cluster's gain)^υ / ω_k^κ,
 * user k gets ρ·u_k / max Σ u_i·ω_i watts, where the sum is over the users of one of its APs.
 */
export function fractionalPowers(problem: PowerProblem, exponent: number, kappa: number): Powers {
  const { users, theta, apLimit } = problem;
  const { gain, serves } = problem.statistics;
  const [clusterGain, busiest, total] = [zeros(users), zeros(users), zeros(users)];
  for (let link = 0; link < serves.length; link++) {
    const k = link % users;
    if (serves[link]) clusterGain[k] += gain[link];
    busiest[k] = Math.max(busiest[k], theta[link]);
    total[k] += theta[link];
  }
  const share = mapped(busiest, (most, k) => most / total[k]);
  const logWeights = mapped(share, (own, k) => exponent * log(clusterGain[k]) - kappa * log(own));
  const largest = Math.max(...logWeights);
  const weights = mapped(logWeights, (logWeight) => exp(logWeight - largest));

  const mostDemand = zeros(users);
  for (let row = 0; row < serves.length; row += users) {
    let demand = 0;
    for (let k = 0; k < users; k++) if (serves[row + k]) demand += weights[k] * share[k];
    for (let k = 0; k < users; k++) {
      if (serves[row + k]) mostDemand[k] = Math.max(mostDemand[k], demand);
    }
  }
  return mapped(weights, (weight, k) => (apLimit * (weight / mostDemand[k])) / total[k]);
}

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
