import { log1p } from '../../elementary.js';
import { dot, mapped, zeros } from '../../linear-algebra.js';
import type { LinkStatistics } from '../../model.js';
import { buildDownlinkModel, describeApOverload } from '../downlink.js';
import type { Conditions } from '../parameters.js';
import type { PowerModel } from '../power-model.js';
import { findSwampedOnDownlink } from '../precision.js';
import type { ReportedProblem } from '../solution.js';
import { type Amplitudes, Links } from './links.js';

/** Rates and power of one point in one drop, as functions of a coefficient for each link. */
export class LinkProblem implements ReportedProblem {
  readonly links: Links;
  readonly model: PowerModel;
  /** Every AP at its limit, with watts in proportion to the beams' own power. */
  readonly equalPowers: Amplitudes;
  readonly sinrTargets: Float64Array;

  constructor(
    readonly statistics: LinkStatistics,
    readonly point: Conditions,
  ) {
    this.links = Links.of(statistics);
    this.model = buildDownlinkModel(
      point,
      Float64Array.from(this.links.beams, ({ size }) => size),
    );
    this.equalPowers = this.atTheLimit(this.ofLinks(statistics.beamPower));
    this.sinrTargets = this.model.sinrTargets(point.qos, () => this.sinrs(this.equalPowers));
  }

  /** The served links' entries of an M×K matrix. */
  ofLinks(matrix: Float64Array): Float64Array {
    const { cell, count } = this.links;
    return mapped(zeros(count), (_, l) => matrix[cell[l]]);
  }

  /** Each AP shares out all that it has by these weights. */
  atTheLimit(weights: Float64Array): Amplitudes {
    const { ap, aps } = this.links;
    const totals = zeros(aps);
    for (let l = 0; l < ap.length; l++) totals[ap[l]] += weights[l];
    return mapped(weights, (weight, l) =>
      weight === 0 ? 0 : Math.sqrt(this.point.apPowerW * (weight / totals[ap[l]])),
    );
  }

  /** `scale` times these amplitudes, plus `share` times those of APs that split their limit evenly. */
  inside(amplitudes: Amplitudes, scale: number, share: number): Amplitudes {
    const least = share * Math.sqrt(this.point.apPowerW / this.links.users);
    return mapped(amplitudes, (amplitude) => scale * amplitude + least);
  }

  /** A barrier leaves some power on a blocked link, which nobody hears. */
  withoutBlocked(amplitudes: Amplitudes): Amplitudes {
    const { cell } = this.links;
    return mapped(amplitudes, (value, l) => (this.statistics.beamPower[cell[l]] > 0 ? value : 0));
  }

  sinrs(amplitudes: Amplitudes): Float64Array {
    const { signal, disturbance } = this.links.receive(amplitudes);
    return mapped(signal, (amplitude, k) => (amplitude * amplitude) / disturbance[k]);
  }

  nats(amplitudes: Amplitudes): Float64Array {
    return mapped(this.sinrs(amplitudes), log1p);
  }

  radiatedW(amplitudes: Amplitudes): number {
    return dot(amplitudes, 0, amplitudes, 0, amplitudes.length);
  }

  loads(amplitudes: Amplitudes): Float64Array {
    return mapped(this.links.apWatts(amplitudes), (watts) => watts / this.point.apPowerW);
  }

  /** M×K. */
  linkWatts(amplitudes: Amplitudes): Float64Array {
    const watts = zeros(this.statistics.serves.length);
    this.links.cell.forEach((cell, l) => (watts[cell] = amplitudes[l] * amplitudes[l]));
    return watts;
  }

  /** From M×K watts. A negative value keeps its sign, for the check to find. */
  fromWatts(watts: Float64Array): Amplitudes {
    return mapped(this.ofLinks(watts), (value) => Math.sign(value) * Math.sqrt(Math.abs(value)));
  }

  describe(amplitudes: Amplitudes, l: number): string {
    const { ap, cell, users } = this.links;
    const watts = Number((amplitudes[l] * Math.abs(amplitudes[l])).toPrecision(8));
    return `${watts} W to user ${cell[l] % users} at AP ${ap[l]}`;
  }

  findSwamped(amplitudes: Amplitudes): number {
    return findSwampedOnDownlink(
      this.statistics,
      this.point,
      () => this.loads(amplitudes),
      () => this.links.receive(amplitudes).disturbance,
    );
  }

  describeOverload(ap: number, load: number): string {
    return describeApOverload(this.point, ap, load);
  }
}
