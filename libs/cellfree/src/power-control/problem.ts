import { log1p } from '../elementary.js';
import { dot, mapped, zeros } from '../linear-algebra.js';
import type { Qos } from './parameters.js';
import type { PowerModel } from './power-model.js';
import type { Problem } from './solution.js';

/** p_k: user k's signal over its noise, so that SINR_k = p_k / (1 + Σ γ_ki·p_i). */
export type Powers = Float64Array;

/** Where a solver begins. Equal power, if it meets the QoS, shows more of a method's own progress. */
export type Start = 'best' | 'equal-power';

/** K users under L limits. A limit may be an AP's or a user's: no solver needs to know. */
export interface PowerTerms {
  /** K×K: the interference at user k for one unit of p_i, over the noise. */
  readonly gamma: Float64Array;
  /** False only if all of γ is 0. */
  readonly hasInterference: boolean;
  /** L×K: the powers must keep loadPerUnit·p ≤ limit in every row. */
  readonly loadPerUnit: Float64Array;
  readonly limit: number;
  /** Radiated watts for one unit of each user's p. */
  readonly radiatedWPerUnit: Float64Array;
  /** The powers without power control. They fill at least one limit, and break none. */
  readonly equalPowers: Powers;
  readonly qos: Qos;
  /** The QoS as least SINRs, where it follows from other terms than these. */
  readonly sinrTargets?: Float64Array;
  readonly model: PowerModel;
}

/** Rates, power and energy efficiency of one point in one drop, as functions of the powers. */
export class PowerProblem implements Problem {
  readonly users: number;
  readonly limitCount: number;
  readonly gamma: Float64Array;
  readonly hasInterference: boolean;
  readonly loadPerUnit: Float64Array;
  readonly limit: number;
  readonly radiatedWPerUnit: Float64Array;
  readonly equalPowers: Powers;
  /** The QoS, as the least SINR of each user. */
  readonly sinrTargets: Float64Array;
  readonly model: PowerModel;

  constructor(
    terms: PowerTerms,
    readonly start: Start = 'best',
  ) {
    this.users = terms.equalPowers.length;
    this.limitCount = terms.loadPerUnit.length / this.users;
    this.gamma = terms.gamma;
    this.hasInterference = terms.hasInterference;
    this.loadPerUnit = terms.loadPerUnit;
    this.limit = terms.limit;
    this.radiatedWPerUnit = terms.radiatedWPerUnit;
    this.equalPowers = terms.equalPowers;
    this.model = terms.model;
    this.sinrTargets =
      terms.sinrTargets ?? this.model.sinrTargets(terms.qos, () => this.sinrs(this.equalPowers));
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

  /** The share of limit m that these powers take. */
  load(powers: Powers, m: number): number {
    return dot(this.loadPerUnit, m * this.users, powers, 0, this.users) / this.limit;
  }

  loads(powers: Powers): Float64Array {
    return mapped(zeros(this.limitCount), (_, m) => this.load(powers, m));
  }

  peakLoad(powers: Powers): number {
    let peak = 0;
    for (let m = 0; m < this.limitCount; m++) peak = Math.max(peak, this.load(powers, m));
    return peak;
  }

  radiatedW(powers: Powers): number {
    return dot(this.radiatedWPerUnit, 0, powers, 0, this.users);
  }

  /** From the watts that are radiated for each user. */
  fromWatts(watts: Float64Array): Powers {
    return mapped(watts, (value, k) => value / this.radiatedWPerUnit[k]);
  }

  describe(powers: Powers, k: number): string {
    return `${Number((powers[k] * this.radiatedWPerUnit[k]).toPrecision(8))} W to user ${k}`;
  }
}

/** The problem of one direction, with the rule that needs to know where the antennas are. */
export interface DirectedProblem extends PowerProblem {
  fractionalPowers(): Powers;
}
