import { expm1, log1p } from '../elementary.js';
import { dot, mapped, zeros } from '../linear-algebra.js';
import type { Qos } from './parameters.js';

/**
 * What a sum rate is divided by: radiated watts / amplifierEfficiency + fixed + perNat·nats +
 * commonPerNat·Σ nats, where a user's nats are ln(1 + SINR).
 */
export interface Cost {
  readonly amplifierEfficiency: number;
  readonly fixed: number;
  /** What a user's traffic costs beyond that of the user with the fewest backhaul links. */
  readonly perNat: Float64Array;
  /** It adds a constant to cost over rate, so a solver can leave it out. */
  readonly commonPerNat: number;
}

export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** What a network draws, and what its rates are worth. */
export interface PowerBudget {
  /** Watts that depend on neither the powers nor the traffic. */
  readonly fixedW: number;
  readonly amplifierEfficiency: number;
  readonly bandwidthHz: number;
  /** The share of the symbols that carry data. */
  readonly dataShare: number;
  readonly backhaulWPerGbps: number;
  /** K: how many backhaul links carry each user's traffic. */
  readonly backhaulLinks: Float64Array;
}

/** From SINRs and radiated watts to rates, total watts and energy efficiency. */
export class PowerModel {
  /** Turns ln(1 + SINR) into bit/s/Hz, less the time that pilots take. */
  readonly ratePerNat: number;
  /** The cost under which the highest ratio is the highest EE. */
  readonly watts: Cost;
  /** The sum rate is the efficiency of a network whose power is free. */
  readonly free: Cost;
  private readonly fewestLinks: number;

  constructor(private readonly budget: PowerBudget) {
    const { fixedW, amplifierEfficiency, dataShare, backhaulLinks } = budget;
    this.ratePerNat = dataShare / Math.LN2;
    const fewest = (this.fewestLinks = Math.min(...backhaulLinks));
    this.watts = {
      amplifierEfficiency,
      fixed: fixedW,
      perNat: mapped(backhaulLinks, (links) => this.trafficW(links - fewest, this.ratePerNat)),
      commonPerNat: this.trafficW(fewest, this.ratePerNat),
    };
    const perNat = zeros(backhaulLinks.length);
    this.free = { amplifierEfficiency: Infinity, fixed: 1, perNat, commonPerNat: 0 };
  }

  sumRate(nats: Float64Array): number {
    return this.ratePerNat * sumOf(nats);
  }

  /** All but the traffic. */
  equipmentW(radiatedW: number): number {
    return radiatedW / this.budget.amplifierEfficiency + this.budget.fixedW;
  }

  totalW(radiatedW: number, nats: Float64Array): number {
    const commonW = this.trafficW(this.fewestLinks, this.sumRate(nats));
    return this.equipmentW(radiatedW) + commonW + dot(this.watts.perNat, 0, nats, 0, nats.length);
  }

  eeMbitPerJ(radiatedW: number, nats: Float64Array): number {
    return (this.budget.bandwidthHz * this.sumRate(nats)) / 1e6 / this.totalW(radiatedW, nats);
  }

  /** The QoS, as the least SINR of each user. */
  sinrTargets(qos: Qos, equalPowerSinrs: () => Float64Array): Float64Array {
    if (typeof qos === 'string') {
      const sinrs = equalPowerSinrs();
      return qos === 'equal-power' ? sinrs : sinrs.fill(Math.min(...sinrs));
    }
    return mapped(this.budget.backhaulLinks, (_, k) =>
      expm1((typeof qos === 'number' ? qos : qos[k]) / this.ratePerNat),
    );
  }

  /** How far the worst-off user is below its QoS, in bit/s/Hz. */
  qosShortfall(sinrTargets: Float64Array, nats: Float64Array): number {
    let worst = -Infinity;
    for (let k = 0; k < nats.length; k++) worst = Math.max(worst, log1p(sinrTargets[k]) - nats[k]);
    return this.ratePerNat * worst;
  }

  private trafficW(links: number, rate: number): number {
    return (links * this.budget.backhaulWPerGbps * this.budget.bandwidthHz * rate) / 1e9;
  }
}
