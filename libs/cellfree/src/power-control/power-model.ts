import { expm1, log1p } from '../elementary.js';
import { dot, mapped, zeros } from '../linear-algebra.js';
import type { Conditions } from './parameters.js';

/**
 * What a sum rate is divided by: radiated watts / amplifierEfficiency + fixed + perNat·nats +
 * commonPerNat·Σ nats, where a user's nats are ln(1 + SINR).
 */
export interface Cost {
  readonly amplifierEfficiency: number;
  readonly fixed: number;
  /** What a user's traffic costs beyond that of the user with the smallest cluster. */
  readonly perNat: Float64Array;
  /** It adds a constant to cost over rate, so a solver can leave it out. */
  readonly commonPerNat: number;
}

export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** From SINRs and radiated watts to rates, total watts and energy efficiency. */
export class PowerModel {
  /** Watts that depend on neither the powers nor the traffic. */
  readonly fixedW: number;
  /** Turns ln(1 + SINR) into bit/s/Hz, less the time that pilots take. */
  readonly ratePerNat: number;
  /** The cost under which the highest ratio is the highest EE. */
  readonly watts: Cost;
  /** The sum rate is the efficiency of a network whose power is free. */
  readonly free: Cost;
  private readonly smallestCluster: number;

  /** An AP's backhaul carries the traffic of its own users, so each counts once for each of its APs. */
  constructor(
    private readonly point: Conditions,
    clusterSizes: Float64Array,
  ) {
    this.fixedW =
      point.staticW + point.aps * (point.antennas * point.apCircuitW + point.backhaulFixedW);
    this.ratePerNat = (1 - point.pilotSymbols / point.coherenceSymbols) / Math.LN2;
    const smallest = (this.smallestCluster = Math.min(...clusterSizes));
    this.watts = {
      amplifierEfficiency: point.amplifierEfficiency,
      fixed: this.fixedW,
      perNat: mapped(clusterSizes, (size) => this.trafficW(size - smallest, this.ratePerNat)),
      commonPerNat: this.trafficW(smallest, this.ratePerNat),
    };
    const perNat = zeros(point.users);
    this.free = { amplifierEfficiency: Infinity, fixed: 1, perNat, commonPerNat: 0 };
  }

  sumRate(nats: Float64Array): number {
    return this.ratePerNat * sumOf(nats);
  }

  /** All but the traffic. */
  equipmentW(radiatedW: number): number {
    return radiatedW / this.point.amplifierEfficiency + this.fixedW;
  }

  totalW(radiatedW: number, nats: Float64Array): number {
    const commonW = this.trafficW(this.smallestCluster, this.sumRate(nats));
    return this.equipmentW(radiatedW) + commonW + dot(this.watts.perNat, 0, nats, 0, nats.length);
  }

  eeMbitPerJ(radiatedW: number, nats: Float64Array): number {
    return (this.point.bandwidthHz * this.sumRate(nats)) / 1e6 / this.totalW(radiatedW, nats);
  }

  /** The QoS, as the least SINR of each user. */
  sinrTargets(equalPowerSinrs: () => Float64Array): Float64Array {
    const { qos, users } = this.point;
    if (typeof qos === 'string') {
      const sinrs = equalPowerSinrs();
      return qos === 'equal-power' ? sinrs : sinrs.fill(Math.min(...sinrs));
    }
    return mapped(zeros(users), (_, k) =>
      expm1((typeof qos === 'number' ? qos : qos[k]) / this.ratePerNat),
    );
  }

  /** How far the worst-off user is below its QoS, in bit/s/Hz. */
  qosShortfall(sinrTargets: Float64Array, nats: Float64Array): number {
    let worst = -Infinity;
    for (let k = 0; k < nats.length; k++) worst = Math.max(worst, log1p(sinrTargets[k]) - nats[k]);
    return this.ratePerNat * worst;
  }

  private trafficW(aps: number, rate: number): number {
    return (aps * this.point.backhaulWPerGbps * this.point.bandwidthHz * rate) / 1e9;
  }
}
