import { log1p } from '../elementary.js';
import { columnSums, dot, mapped, zeros } from '../linear-algebra.js';
import { noiseW, type UserStatistics } from '../model.js';
import type { Conditions } from './parameters.js';
import { PowerModel } from './power-model.js';
import type { Problem } from './solution.js';

/** p_k = ρf·η_k, the SNR at which user k receives its signal. η_k is its power coefficient. */
export type Powers = Float64Array;

/** Where a solver begins. Equal power, if it meets the QoS, shows more of a method's own progress. */
export type Start = 'best' | 'equal-power';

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

/** Rates, power and energy efficiency of one point in one drop, as functions of the powers. */
export class PowerProblem implements Problem {
  readonly users: number;
  readonly theta: Float64Array;
  readonly gamma: Float64Array;
  readonly hasInterference: boolean;
  /** ρf: an AP's limit over the noise power. */
  readonly apLimit: number;
  /** Radiated watts for one unit of each user's p. */
  readonly radiatedWPerUnit: Float64Array;
  /** The same p for all users, with the busiest AP at its limit. */
  readonly equalPowers: Powers;
  /** The QoS, as the least SINR of each user. */
  readonly sinrTargets: Float64Array;
  readonly model: PowerModel;

  constructor(
    readonly statistics: UserStatistics,
    readonly point: Conditions,
    readonly start: Start = 'best',
  ) {
    const noise = noiseW(point);
    this.users = point.users;
    this.theta = statistics.theta;
    this.gamma = statistics.gamma;
    const totals = computeTotals(statistics, point.users);
    this.hasInterference = totals.hasInterference;
    this.apLimit = point.apPowerW / noise;
    this.radiatedWPerUnit = mapped(totals.byUser, (sum) => sum * noise);
    this.model = new PowerModel(point, totals.clusterSizes);
    this.equalPowers = zeros(point.users).fill(1 / (totals.ofBusiestAp / this.apLimit));
    this.sinrTargets = this.model.sinrTargets(() => this.sinrs(this.equalPowers));
  }

  /** Noise and interference at user k, over the noise. */
  disturbance(powers: Powers, k: number): number {
    return this.hasInterference ? 1 + dot(this.gamma, k * this.users, powers, 0, this.users) : 1;
  }

  sinrs(powers: Powers): Float64Array {
    return mapped(powers, (power, k) => power / this.disturbance(powers, k));
  }

  /** Σ ln(1 + SINR). */
  sumNats(powers: Powers): number {
    let sum = 0;
    for (let k = 0; k < this.users; k++) sum += log1p(powers[k] / this.disturbance(powers, k));
    return sum;
  }

  /** Each user's ln(1 + SINR). */
  nats(powers: Powers): Float64Array {
    const nats = zeros(this.users);
    for (let k = 0; k < this.users; k++) nats[k] = log1p(powers[k] / this.disturbance(powers, k));
    return nats;
  }

  qosShortfall(powers: Powers): number {
    return this.model.qosShortfall(this.sinrTargets, this.nats(powers));
  }

  /** The share of its limit that AP m radiates. */
  load(powers: Powers, m: number): number {
    return dot(this.theta, m * this.users, powers, 0, this.users) / this.apLimit;
  }

  loads(powers: Powers): Float64Array {
    return mapped(zeros(this.point.aps), (_, m) => this.load(powers, m));
  }

  peakLoad(powers: Powers): number {
    let peak = 0;
    for (let m = 0; m < this.point.aps; m++) peak = Math.max(peak, this.load(powers, m));
    return peak;
  }

  radiatedW(powers: Powers): number {
    return dot(this.radiatedWPerUnit, 0, powers, 0, this.users);
  }

  /** M×K. */
  linkWatts(powers: Powers): Float64Array {
    const noise = noiseW(this.point);
    return mapped(this.theta, (theta, link) => noise * theta * powers[link % this.users]);
  }

  /** From the watts that all APs together radiate for each user. */
  fromWatts(watts: Float64Array): Powers {
    return mapped(watts, (value, k) => value / this.radiatedWPerUnit[k]);
  }

  describe(powers: Powers, k: number): string {
    return `${Number((powers[k] * this.radiatedWPerUnit[k]).toPrecision(8))} W to user ${k}`;
  }
}
