import { dot, mapped, zeros } from '../../linear-algebra.js';
import { type Coupling, sinrSystem, transposed } from '../feasibility.js';
import { sumOf } from '../power-model.js';
import { bestBeam } from './best-beam.js';
import type { Amplitudes } from './links.js';
import type { LinkProblem } from './problem.js';

/** A bound is raised by this share, for its rounding. */
const ROUNDING = 1e-11;
/** A shift stays this share above the eigenvalue, where the system is singular. */
const SHIFT_MARGIN = 1e-13;
const MOST_BALANCE_STEPS = 30;

/** The multipliers of the users' disturbances, and of the APs' watts. */
export interface Prices {
  readonly user: Float64Array;
  readonly ap: Float64Array;
}

export interface Response {
  /** Each user's cheapest beam, at any power. */
  readonly beams: Amplitudes;
  /** No allocation gives all users more than this many times their targets. */
  readonly bound: number;
}

/**
 * Weak duality. With user prices ν that add up to the worth of all APs' limits, the beams together
 * cost at most Σ ν·disturbance. So some user has an SINR of at most ν times its beam's gain.
 */
export function respond(problem: LinkProblem, targets: Float64Array, prices: Prices): Response {
  const { links, point } = problem;
  const scale = (point.apPowerW * sumOf(prices.ap)) / sumOf(prices.user);
  const userPrices = mapped(prices.user, (price) => scale * price);
  const byRow = links.gather(userPrices);
  const beams = zeros(links.count);
  let bound = 0;
  links.beams.forEach((beam, k) => {
    const ease = zeros(beam.size);
    for (let j = 0, l = beam.start; j < beam.size; j++, l++) {
      ease[j] = 1 / (prices.ap[links.ap[l]] + byRow[links.row[l]]);
    }
    const { amplitudes, gain } = bestBeam(beam, links.signal, ease, userPrices);
    beams.set(amplitudes, beam.start);
    if (userPrices[k] !== 0) bound = Math.max(bound, (userPrices[k] * gain) / targets[k]);
  });
  return { beams, bound: bound > 0 ? bound * (1 + ROUNDING) : Infinity };
}

/** Fixed beams under the one limit that the AP prices make of all limits. */
export class PricedBeams {
  private readonly signal: Float64Array;
  /** γ, with the noise written as interference from the powers that the limit allows. */
  private readonly coupling: Coupling;
  /** The share of the limit that a unit of each user's signal power takes. */
  private readonly costs: Float64Array;

  constructor(
    private readonly problem: LinkProblem,
    private readonly beams: Amplitudes,
    apPrices: Float64Array,
    /** The share by which balanced users may differ. */
    private readonly tolerance: number,
  ) {
    const { links, point } = problem;
    const { users, ap } = links;
    const { signal, gamma } = links.couple(beams);
    const budget = point.apPowerW * sumOf(apPrices);
    this.signal = signal;
    this.costs = mapped(signal, (own, i) => {
      const { start, size } = links.beams[i];
      let cost = 0;
      for (let l = start; l < start + size; l++) cost += apPrices[ap[l]] * beams[l] * beams[l];
      return cost / (own * own * budget);
    });
    for (let k = 0; k < users; k++) {
      for (let i = 0; i < users; i++) gamma[k * users + i] += this.costs[i];
    }
    this.coupling = { users, gamma, hasInterference: true };
  }

  /** The user prices with the lowest bound for these beams. */
  userPrices(targets: Float64Array, guess: Float64Array): Float64Array {
    return balance(transposed(this.coupling), targets, guess, this.tolerance);
  }

  /** The beams at the powers that use the limit up, and give all the same multiple of their targets. */
  amplitudes(targets: Float64Array): Amplitudes {
    const powers = balance(this.coupling, targets, targets, this.tolerance);
    const used = dot(this.costs, 0, powers, 0, powers.length);
    const factors = mapped(powers, (power, k) => Math.sqrt(power / used) / this.signal[k]);
    return this.problem.links.scaled(this.beams, factors);
  }
}

/** The positive eigenvector of diag(targets)·γ, by inverse iteration with Noda's shift. */
function balance(
  coupling: Coupling,
  targets: Float64Array,
  guess: Float64Array,
  tolerance: number,
): Float64Array {
  const { users, gamma } = coupling;
  const times = (vector: Float64Array): Float64Array =>
    mapped(targets, (target, k) => target * dot(gamma, k * users, vector, 0, users));
  let vector = times(guess);
  for (let steps = 0; steps < MOST_BALANCE_STEPS; steps++) {
    const total = sumOf(vector);
    const unit = mapped(vector, (value) => value / total);
    const image = times(unit);
    const growth = mapped(image, (value, k) => value / unit[k]);
    const most = Math.max(...growth);
    if (most <= Math.min(...growth) * (1 + tolerance)) return image;
    const shifted = mapped(targets, (target) => target / (most * (1 + SHIFT_MARGIN)));
    const next = sinrSystem(coupling, shifted)?.(image);
    if (!next) return image;
    vector = next;
  }
  return vector;
}
