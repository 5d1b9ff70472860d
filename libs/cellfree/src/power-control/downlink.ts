import { exp, log } from '../elementary.js';
import { columnSums, dot, mapped, zeros } from '../linear-algebra.js';
import { noiseW, type UserStatistics } from '../model.js';
import type { Conditions } from './parameters.js';
import { PowerModel } from './power-model.js';
import { findSwampedOnDownlink } from './precision.js';
import { type DirectedProblem, PowerProblem, type Powers, type Start } from './problem.js';
import type { ReportedProblem } from './solution.js';

/** What follows from the statistics alone, and so is the same for all points of a drop. */
interface Totals {
  readonly byUser: Float64Array;
  readonly ofBusiestAp: number;
  readonly clusterSizes: Float64Array;
  readonly hasInterference: boolean;
}

const TOTALS = new WeakMap<UserStatistics, Totals>();

function computeTotals(statistics: UserStatistics, users: number): Totals {
  const known = TOTALS.get(statistics);
  if (known) return known;
  const { theta, gamma, serves } = statistics;
  const ones = zeros(users).fill(1);
  let ofBusiestAp = 0;
  const clusterSizes = zeros(users);
  for (let row = 0; row < theta.length; row += users) {
    ofBusiestAp = Math.max(ofBusiestAp, dot(theta, row, ones, 0, users));
    for (let k = 0; k < users; k++) clusterSizes[k] += serves[row + k];
  }
  const totals = {
    byUser: columnSums(theta, users),
    ofBusiestAp,
    clusterSizes,
    hasInterference: gamma.some((value) => value !== 0),
  };
  TOTALS.set(statistics, totals);
  return totals;
}

/** An AP's backhaul carries the traffic of its own users, so each counts once for each of its APs. */
export function buildDownlinkModel(point: Conditions, clusterSizes: Float64Array): PowerModel {
  return new PowerModel({
    fixedW: point.staticW + point.aps * (point.antennas * point.apCircuitW + point.backhaulFixedW),
    amplifierEfficiency: point.amplifierEfficiency,
    bandwidthHz: point.bandwidthHz,
    dataShare: 1 - point.pilotSymbols / point.coherenceSymbols,
    backhaulWPerGbps: point.backhaulWPerGbps,
    backhaulLinks: clusterSizes,
  });
}

export function describeApOverload({ apPowerW }: Conditions, ap: number, load: number): string {
  const watts = Number((load * apPowerW).toPrecision(8));
  return `AP ${ap} radiate ${watts} W, above apPowerW = ${apPowerW}`;
}

/**
 * Each AP has a limit: θ·p ≤ ρf, its watts over the noise power. Here p_k = ρf·η_k, where η_k is user
 * k's power coefficient. Equal power is the same p for all users, with the busiest AP at its limit.
 */
export class DownlinkProblem extends PowerProblem implements DirectedProblem, ReportedProblem {
  constructor(
    private readonly statistics: UserStatistics,
    private readonly point: Conditions,
    start?: Start,
  ) {
    const noise = noiseW(point);
    const limit = point.apPowerW / noise;
    const totals = computeTotals(statistics, point.users);
    const terms = {
      gamma: statistics.gamma,
      hasInterference: totals.hasInterference,
      loadPerUnit: statistics.theta,
      limit,
      radiatedWPerUnit: mapped(totals.byUser, (sum) => sum * noise),
      equalPowers: zeros(point.users).fill(1 / (totals.ofBusiestAp / limit)),
      qos: point.qos,
      model: buildDownlinkModel(point, totals.clusterSizes),
    };
    super(terms, start);
  }

  /**
   * With ω_k the largest share of user k's watts at one AP, and u_k = (its cluster's gain)^υ / ω_k^κ,
   * user k gets ρ·u_k / max Σ u_i·ω_i watts, where the sum is over the users of one of its APs.
   */
  fractionalPowers(
    exponent = this.point.fractionalExponent,
    kappa = this.point.fractionalKappa,
  ): Powers {
    const { users, limit } = this;
    const { gain, serves, theta } = this.statistics;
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
    return mapped(weights, (weight, k) => (limit * (weight / mostDemand[k])) / total[k]);
  }

  eta(powers: Powers): Float64Array {
    return mapped(powers, (power) => power / this.limit);
  }

  /** M×K. */
  linkWatts(powers: Powers): Float64Array {
    const noise = noiseW(this.point);
    return mapped(
      this.statistics.theta,
      (theta, link) => noise * theta * powers[link % this.users],
    );
  }

  findSwamped(powers: Powers): number {
    return findSwampedOnDownlink(
      this.statistics,
      this.point,
      () => this.loads(powers),
      () => mapped(powers, (_, k) => this.disturbance(powers, k)),
    );
  }

  describeOverload(ap: number, load: number): string {
    return describeApOverload(this.point, ap, load);
  }
}
