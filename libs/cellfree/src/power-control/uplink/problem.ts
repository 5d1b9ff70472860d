import { exp, log } from '../../elementary.js';
import { mapped, zeros } from '../../linear-algebra.js';
import type { Association } from '../../model.js';
import type { Conditions } from '../parameters.js';
import type { PowerModel } from '../power-model.js';
import { type DirectedProblem, PowerProblem, type Powers } from '../problem.js';
import { findNeighbours } from './neighbours.js';
import type { FixedReceiver } from './receiver.js';

/** What stays the same in a drop, whatever the receiver. */
export interface UplinkSetting {
  readonly statistics: Association;
  readonly point: Conditions;
  readonly model: PowerModel;
  readonly sinrTargets: Float64Array;
}

/** Each user has a limit on its watts, and p_k is those watts times its signal. */
export class UplinkProblem extends PowerProblem implements DirectedProblem {
  constructor(
    { signal, interference }: FixedReceiver,
    private readonly setting: UplinkSetting,
  ) {
    const { point, model, sinrTargets } = setting;
    const users = signal.length;
    const radiatedWPerUnit = mapped(signal, (value) => 1 / value);
    const loadPerUnit = zeros(users * users);
    for (let k = 0; k < users; k++) loadPerUnit[k * users + k] = radiatedWPerUnit[k];
    super({
      gamma: mapped(interference, (value, at) => value * radiatedWPerUnit[at % users]),
      hasInterference: interference.some((value) => value !== 0),
      loadPerUnit,
      limit: point.uplinkPowerW,
      radiatedWPerUnit,
      equalPowers: mapped(signal, (value) => value * point.uplinkPowerW),
      qos: point.qos,
      sinrTargets,
      model,
    });
  }

  /** With w_k = (its cluster's gain)^υ, user k sends the share w_k / max w_i of its limit, over S_k. */
  fractionalPowers(): Powers {
    const { users } = this;
    const {
      statistics: { gain, serves },
      point,
    } = this.setting;
    const clusterGain = zeros(users);
    for (let link = 0; link < serves.length; link++)
      if (serves[link]) clusterGain[link % users] += gain[link];
    const logWeights = mapped(clusterGain, (sum) => point.fractionalExponent * log(sum));
    const neighbours = findNeighbours(serves, users);
    return mapped(this.equalPowers, (full, k) => {
      const largest = Math.max(...logWeights.filter((_, i) => neighbours[k * users + i]));
      return full * exp(logWeights[k] - largest);
    });
  }

  /** Full power gives exactly the limit. */
  toWatts(powers: Powers): Float64Array {
    return mapped(powers, (power, k) => this.limit * (power / this.equalPowers[k]));
  }
}
