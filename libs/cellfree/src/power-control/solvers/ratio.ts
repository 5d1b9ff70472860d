import { dot, mapped } from '../../linear-algebra.js';
import { type Cost, sumOf } from '../power-model.js';
import type { PowerProblem, Powers } from '../problem.js';
import type { Objective } from './ascent.js';
import { exactRate } from './rate-model.js';

/** Nats per cost, as a function of the powers. The cost leaves out the traffic that all users share. */
export class Ratio {
  /** The amplifiers' watts for one unit of each user's p. */
  readonly perUnit: Float64Array;

  constructor(
    readonly problem: PowerProblem,
    readonly cost: Cost,
  ) {
    this.perUnit = mapped(problem.radiatedWPerUnit, (watts) => watts / cost.amplifierEfficiency);
  }

  costAt(powers: Powers, nats = this.problem.nats(powers)): number {
    const { fixed, perNat } = this.cost;
    const { users } = this.problem;
    return dot(this.perUnit, 0, powers, 0, users) + fixed + dot(perNat, 0, nats, 0, users);
  }

  at(powers: Powers): number {
    const nats = this.problem.nats(powers);
    return sumOf(nats) / this.costAt(powers, nats);
  }

  /** Nats less λ times the cost, with λ the ratio at `powers`. Any gain in it is a gain in the ratio. */
  objectiveAt(powers: Powers): Objective {
    const nats = this.problem.nats(powers);
    const scale = sumOf(nats);
    const price = scale / this.costAt(powers, nats);
    const weights = mapped(this.cost.perNat, (watts) => 1 - price * watts);
    return { rate: exactRate(this.problem, weights), weights, costs: this.perUnit, price, scale };
  }

  /** By what share the aim at the ratio `bound` is above that at `value`. */
  gap(value: number, bound: number): number {
    const common = this.cost.commonPerNat;
    return Math.max(0, (1 / value + common) / (1 / bound + common) - 1);
  }
}
