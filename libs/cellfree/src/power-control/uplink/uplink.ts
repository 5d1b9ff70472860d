import type { Sampler } from '../../beams/statistics.js';
import { findPrecoder } from '../../beams/precoders/index.js';
import { columnSums, mapped, zeros } from '../../linear-algebra.js';
import { type DropStatistics, noiseW, type UserStatistics } from '../../model.js';
import { buildDownlinkModel } from '../downlink.js';
import type { Conditions } from '../parameters.js';
import { type PowerModel, sumOf } from '../power-model.js';
import { findSwampedOnUplink } from '../precision.js';
import type { ReportedProblem } from '../solution.js';
import { receiveLocally } from './lsfd.js';
import { UplinkProblem, type UplinkSetting } from './problem.js';
import {
  computeDisturbances,
  computeNats,
  computeSinrs,
  type FixedReceiver,
  receiveCentrally,
} from './receiver.js';
import { hasOptimalWeights, isFormedAgain } from './traits.js';

/** The ergodic bound at full power may take a run of the kernel, which the points of a drop share. */
const ERGODIC_AT_FULL_POWER = new WeakMap<DropStatistics, Map<number, Float64Array>>();

/** The receiver whose weights, if it has any, are formed for these watts. */
function receive(
  statistics: DropStatistics,
  point: Conditions,
  watts: Float64Array,
): FixedReceiver {
  return statistics.coefficients === 'per-link'
    ? receiveLocally(statistics, point.lsfd, watts)
    : receiveCentrally(statistics, point.users, noiseW(point));
}

export function receiveAtFullPower(statistics: DropStatistics, point: Conditions): FixedReceiver {
  return receive(statistics, point, zeros(point.users).fill(point.uplinkPowerW));
}

/** One point of the uplink in one drop, as a function of the watts that the users send. */
export class Uplink implements ReportedProblem, UplinkSetting {
  readonly model: PowerModel;
  readonly equalPowers: Float64Array;
  readonly sinrTargets: Float64Array;
  private readonly atFullPower: FixedReceiver;

  /** Only `ergodic` and `allocated` need the sampler. */
  constructor(
    readonly statistics: DropStatistics,
    readonly point: Conditions,
    private readonly sample?: Sampler,
  ) {
    const { users, staticW, userCircuitW } = point;
    const clusterSizes = columnSums(Float64Array.from(statistics.serves), users);
    this.model = buildDownlinkModel(
      { ...point, staticW: staticW + users * userCircuitW },
      clusterSizes,
    );
    this.equalPowers = zeros(users).fill(point.uplinkPowerW);
    this.atFullPower = receiveAtFullPower(statistics, point);
    this.sinrTargets = this.model.sinrTargets(point.qos, () =>
      computeSinrs(this.atFullPower, this.equalPowers),
    );
  }

  /** What the solvers see: the hardening bound, with the weights that the point has at these watts. */
  fixReceiver(watts = this.equalPowers): UplinkProblem {
    return new UplinkProblem(this.receiverAt(watts), this);
  }

  /** Those of the rates that are reported. */
  nats(watts: Float64Array): Float64Array {
    const { point } = this;
    const isFull = watts.every((own) => own === point.uplinkPowerW);
    const isNew = isFormedAgain(point) && !isFull;
    if (point.rateBound === 'ergodic')
      return isFull
        ? this.ergodicAtFullPower()
        : this.ergodicNats(isNew ? watts : this.equalPowers, watts);
    if (!isNew) return computeNats(this.receiverAt(watts), watts);
    const statistics = findPrecoder(point).isRegularised
      ? this.resample({ combinerWatts: watts })
      : this.statistics;
    return computeNats(receive(statistics, point, watts), watts);
  }

  radiatedW(watts: Float64Array): number {
    return sumOf(watts);
  }

  loads(watts: Float64Array): Float64Array {
    return mapped(watts, (own) => own / this.point.uplinkPowerW);
  }

  findSwamped(watts: Float64Array): number {
    return findSwampedOnUplink(this.statistics, this.point, watts, () =>
      computeDisturbances(this.receiverAt(watts), watts),
    );
  }

  describe(watts: Float64Array, k: number): string {
    return `${Number(watts[k].toPrecision(8))} W to user ${k}`;
  }

  describeOverload(k: number, load: number): string {
    const { uplinkPowerW } = this.point;
    return `user ${k} send ${Number((load * uplinkPowerW).toPrecision(8))} W, above uplinkPowerW = ${uplinkPowerW}`;
  }

  private receiverAt(watts: Float64Array): FixedReceiver {
    return hasOptimalWeights(this.point) && watts !== this.equalPowers
      ? receive(this.statistics, this.point, watts)
      : this.atFullPower;
  }

  private readonly resample: Sampler = (powers) => {
    if (!this.sample)
      throw new RangeError('these rates need the fading, and not only its statistics');
    return this.sample(powers);
  };

  private ergodicNats(combinerWatts: Float64Array, sentWatts: Float64Array): Float64Array {
    const { ergodicNats } = this.resample({ combinerWatts, sentWatts }) as UserStatistics;
    return ergodicNats ?? zeros(sentWatts.length).fill(NaN);
  }

  private ergodicAtFullPower(): Float64Array {
    const { statistics, point, equalPowers } = this;
    if (statistics.coefficients === 'per-user' && statistics.ergodicNats)
      return statistics.ergodicNats;
    const byLimit = ERGODIC_AT_FULL_POWER.get(statistics) ?? new Map<number, Float64Array>();
    const nats = byLimit.get(point.uplinkPowerW) ?? this.ergodicNats(equalPowers, equalPowers);
    ERGODIC_AT_FULL_POWER.set(statistics, byLimit.set(point.uplinkPowerW, nats));
    return nats;
  }
}
