import { dot, mapped, zeros } from '../../../linear-algebra.js';
import { sumOf } from '../../power-model.js';
import { BeamCost } from '../beam-cost.js';
import type { Barrier } from './barrier.js';
import type { Iterate, Task, Variables } from './iterate.js';
import { type Curvature, NewtonSystem, type Push } from './newton-system.js';
import { Tangent } from './tangent.js';

/** An AP whose limit adds less than this share to the curvature along its own power is left out of it. */
const NEGLIGIBLE_STIFFNESS = 0.03;

/** The primal-dual Newton step from one iterate. */
export interface Direction {
  readonly step: Variables;
  /** What the step does to each slack, to first order. */
  readonly slackChanges: Float64Array;
  /** The slope of the aim and the barrier along the step. It is 0 only on the central path. */
  readonly promised: number;
  readonly damping: number;
  /** A short further step that adds `shortfalls` to the slacks that are nearly used up. */
  correction(shortfalls: Float64Array): Variables;
}

/** The Lagrangian's derivatives at one iterate. */
export class Expansion {
  private readonly tangent: Tangent;
  /** Each constraint's curvature: multiplier / slack. */
  private readonly stiffness: Float64Array;
  /** What a unit of each user's ln SINR is worth, and what a watt costs at each AP. */
  private readonly worth: Float64Array;
  private readonly apPrices: Float64Array;
  private readonly curvature: Curvature;

  constructor(
    private readonly task: Task,
    private readonly at: Iterate,
    private readonly barrier: Barrier,
  ) {
    const { links, point } = task.problem;
    const { multipliers } = barrier;
    const { perNat, perWatt } = at.appraisal;
    this.tangent = new Tangent(links, at.amplitudes, at.reception);
    this.stiffness = mapped(multipliers, (multiplier, c) => multiplier / at.slacks[c]);
    this.worth = mapped(at.sinrs, (sinr, k) => (perNat[k] * sinr) / (1 + sinr) + multipliers[k]);
    this.apPrices = mapped(multipliers.subarray(links.users), (y) => perWatt + y / point.apPowerW);
    this.curvature = this.findCurvature();
  }

  /** Nothing where no damping makes the curvature positive. */
  direction(leastDamping: number, workspace: Float64Array): Direction | undefined {
    const { tangent, stiffness, barrier } = this;
    const system = new NewtonSystem(tangent, this.curvature, workspace);
    if (!system.damp(leastDamping)) return undefined;
    const pulls = mapped(
      this.at.slacks,
      (slack, c) => barrier.weight / slack - barrier.multipliers[c],
    );
    const gradient = this.gradient(pulls);
    const step = system.solve(gradient, this.pushOf(pulls));
    const slackChanges = this.slackChanges(step);
    const pulled = mapped(pulls, (pull, c) => (this.isLeftOut(c) ? 0 : pull * slackChanges[c]));
    const along = dot(gradient.amplitudes, 0, step.amplitudes, 0, tangent.links.count);
    return {
      step,
      slackChanges,
      promised: along + gradient.level * step.level + sumOf(pulled),
      damping: system.damping,
      correction: (shortfalls) =>
        system.solve(
          undefined,
          this.pushOf(mapped(shortfalls, (short, c) => stiffness[c] * short)),
        ),
    };
  }

  private findCurvature(): Curvature {
    const { at, barrier, stiffness, apPrices } = this;
    const { links, point } = this.task.problem;
    const { users, ap, row } = links;
    const { amplitudes } = at;
    const { floorMultipliers, multipliers } = barrier;
    const bend = mapped(this.worth, (worth) => 2 * Math.max(0, worth));
    const userPrices = mapped(bend, (value, k) => value / at.reception.disturbance[k]);
    const byRow = links.gather(userPrices);
    const give = zeros(links.aps);
    const costs = links.beams.map((beam) => {
      const ease = zeros(beam.size);
      for (let j = 0, l = beam.start; j < ease.length; j++, l++) {
        const a = amplitudes[l];
        ease[j] = a / (a * (2 * apPrices[ap[l]] + byRow[row[l]]) + floorMultipliers[l]);
        give[ap[l]] += a * a * ease[j];
      }
      return new BeamCost(beam, ease, userPrices);
    });
    return {
      costs,
      bend,
      sinr: mapped(at.sinrs, (sinr, k) => {
        const share = sinr / (1 + sinr);
        const own = Math.max(0, at.appraisal.perNat[k]) * share * share;
        return 4 * (own + multipliers[k] + stiffness[k]);
      }),
      ap: mapped(give, (own, m) => {
        const weight = (4 * stiffness[users + m]) / (point.apPowerW * point.apPowerW);
        return weight * own < NEGLIGIBLE_STIFFNESS ? 0 : weight;
      }),
      levelEase: this.task.aim.movesLevel ? 1 : 0,
    };
  }

  /** Of the Lagrangian, with the barrier's pull on all that the system has no unknown for. */
  private gradient(pulls: Float64Array): Variables {
    const { worth, barrier } = this;
    const { links, point } = this.task.problem;
    const amplitudes = this.tangent.combine({
      signal: mapped(worth, (each) => 2 * each),
      disturbance: mapped(worth, (each) => -2 * each),
      ap: mapped(this.apPrices, (price, m) => {
        const c = links.users + m;
        return -2 * (price + (this.isLeftOut(c) ? pulls[c] / point.apPowerW : 0));
      }),
    });
    const now = this.at.amplitudes;
    for (const beam of links.beams) {
      const weight = barrier.floorWeight(beam);
      if (weight === 0) continue;
      for (let l = beam.start; l < beam.start + beam.size; l++) amplitudes[l] += weight / now[l];
    }
    return { amplitudes, level: this.task.aim.movesLevel ? 1 - sumOf(worth) : 0 };
  }

  private isLeftOut(constraint: number): boolean {
    const { users } = this.tangent.links;
    return constraint >= users && this.curvature.ap[constraint - users] === 0;
  }

  /** From forces on the slacks. */
  private pushOf(forces: Float64Array): Push {
    const { users, apPowerW } = this.task.problem.point;
    return {
      sinr: mapped(forces.subarray(0, users), (force) => 2 * force),
      ap: mapped(forces.subarray(users), (force) => (-2 * force) / apPowerW),
    };
  }

  private slackChanges(step: Variables): Float64Array {
    const { users, apPowerW } = this.task.problem.point;
    const { signal, disturbance, ap } = this.tangent.project(step.amplitudes);
    return mapped(this.at.slacks, (_, c) =>
      c < users ? 2 * (signal[c] - disturbance[c]) - step.level : (-2 * ap[c - users]) / apPowerW,
    );
  }
}
