import { log } from '../../../elementary.js';
import { mapped, zeros } from '../../../linear-algebra.js';
import type { Amplitudes, Beam, Links } from '../links.js';
import type { Iterate } from './iterate.js';

/** The constraints a ≥ 0 of a whole beam weigh this share of one other constraint. */
const FLOOR_SHARE = 0.1;
/** A multiplier keeps this share of its value in one step. */
const LEAST_KEPT = 0.02;
/** A multiplier stays within this factor of its value on the central path. */
const MOST_SPREAD = 100;
const MOST_FLOOR_SPREAD = 1000;
/** A product of many factors is folded into a sum of logarithms before it passes this. */
const LARGE_PRODUCT = 1e100;

/** The term weight·Σ ln slack that keeps iterates inside, and the multipliers that go with it. */
export class Barrier {
  /** Of the constraints in `slacks`. */
  readonly multipliers: Float64Array;
  /** Of a ≥ 0. Only a beam that would gain from a negative amplitude needs them. */
  readonly floorMultipliers: Float64Array;
  private readonly floored = new Set<Beam>();

  /** The barrier costs the aim about `gap` at its own optimum. */
  constructor(
    private readonly links: Links,
    start: Iterate,
    public gap: number,
  ) {
    this.multipliers = mapped(start.slacks, (slack) => gap / start.slacks.length / slack);
    this.floorMultipliers = zeros(links.count);
    this.addFloors(start);
  }

  /** A negative amplitude can cancel a leak, or lower a rate whose traffic costs more than it brings. */
  addFloors({ amplitudes, appraisal }: Iterate): void {
    this.links.beams.forEach((beam, k) => {
      if (this.floored.has(beam) || !(beam.leaks.length > 0 || appraisal.perNat[k] < 0)) return;
      this.floored.add(beam);
      const weight = this.floorWeight(beam);
      for (let l = beam.start; l < beam.start + beam.size; l++) {
        this.floorMultipliers[l] = weight / amplitudes[l];
      }
    });
  }

  get weight(): number {
    return this.gap / this.multipliers.length;
  }

  floorWeight(beam: Beam): number {
    return this.floored.has(beam) ? (FLOOR_SHARE * this.weight) / beam.size : 0;
  }

  /** By how much the barrier is higher at `to`. */
  gain(from: Iterate, to: Iterate): number {
    const { slacks } = from;
    let gain = this.weight * logRatio(to.slacks, slacks, 0, slacks.length);
    for (const beam of this.floored) {
      gain +=
        this.floorWeight(beam) * logRatio(to.amplitudes, from.amplitudes, beam.start, beam.size);
    }
    return gain;
  }

  /** Newton's step on multiplier·slack = weight, for the changes that the whole step planned. */
  follow(from: Iterate, to: Iterate, slackChanges: Float64Array, step: Amplitudes): void {
    const { multipliers, floorMultipliers: floors, weight } = this;
    multipliers.forEach((multiplier, c) => {
      const newton = (weight - multiplier * slackChanges[c]) / from.slacks[c];
      multipliers[c] = guarded(newton, multiplier, weight / to.slacks[c], MOST_SPREAD);
    });
    for (const beam of this.floored) {
      const own = this.floorWeight(beam);
      for (let l = beam.start; l < beam.start + beam.size; l++) {
        const newton = (own - floors[l] * step[l]) / from.amplitudes[l];
        floors[l] = guarded(newton, floors[l], own / to.amplitudes[l], MOST_FLOOR_SPREAD);
      }
    }
  }
}

function guarded(value: number, before: number, central: number, spread: number): number {
  return Math.min(central * spread, Math.max(value, LEAST_KEPT * before, central / spread));
}

/** Σ ln(above / below), with few logarithms. */
function logRatio(above: Float64Array, below: Float64Array, start: number, length: number): number {
  let sum = 0;
  let product = 1;
  for (let i = start; i < start + length; i++) {
    product *= above[i] / below[i];
    if (product < LARGE_PRODUCT && product > 1 / LARGE_PRODUCT) continue;
    sum += log(product);
    product = 1;
  }
  return sum + log(product);
}
