import { log } from '../../../elementary.js';
import { mapped, zeros } from '../../../linear-algebra.js';
import { sumOf } from '../../power-model.js';
import type { Amplitudes, Reception } from '../links.js';
import type { LinkProblem } from '../problem.js';
import type { Aim, Appraisal } from './aim.js';

/** An aim, under every AP's limit and SINR_k ≥ target_k·e^level. All targets are above 0. */
export interface Task {
  readonly problem: LinkProblem;
  readonly aim: Aim;
  readonly targets: Float64Array;
}

/** The variables of a task, or a change in them. */
export interface Variables {
  readonly amplitudes: Amplitudes;
  readonly level: number;
}

export interface Iterate extends Variables {
  readonly reception: Reception;
  readonly sinrs: Float64Array;
  readonly appraisal: Appraisal;
  /** The constraints: ln(SINR / target) − level for each user, and then 1 − load for each AP. */
  readonly slacks: Float64Array;
}

export function visit({ problem, aim, targets }: Task, { amplitudes, level }: Variables): Iterate {
  const { links, point } = problem;
  const reception = links.receive(amplitudes);
  const sinrs = mapped(reception.signal, (own, k) => (own * own) / reception.disturbance[k]);
  const slacks = zeros(links.users + links.aps);
  sinrs.forEach((sinr, k) => (slacks[k] = log(sinr / targets[k]) - level));
  reception.apWatts.forEach((watts, m) => (slacks[links.users + m] = 1 - watts / point.apPowerW));
  const appraisal = aim.appraise(sinrs, sumOf(reception.apWatts), level);
  return { amplitudes, level, reception, sinrs, appraisal, slacks };
}
