import { log1p } from '../elementary.js';
import type { Covariances } from '../estimates/covariances.js';
import { addTraces, trace } from '../estimates/small-matrices.js';

/** What the uplink's ergodic bound needs beside the beams. */
export interface Senders {
  readonly sentWatts: Float64Array;
  /** For each AP, packed: the noise, with the errors of all users. */
  readonly noises: readonly Float64Array[];
}

/**
 * Sums over realizations for the beam of one user, at one AP or at several: of its gain ĥ_kᴴb at each
 * user, of the square of that, and of b·bᴴ at each AP, which gives its power and what errors leak.
 */
export class BeamSums {
  /** For each user, re and im. */
  readonly gains: Float64Array;
  readonly squares: Float64Array;
  /** Of ln(1 + SINR), where there are senders. */
  nats = 0;
  private readonly outers: Float64Array[];
  private readonly present: Float64Array;
  private readonly users: number;

  constructor(
    private readonly covariances: Covariances,
    readonly user: number,
    readonly aps: readonly number[],
    private readonly senders?: Senders,
  ) {
    const { sources, size } = covariances;
    this.users = sources.length;
    this.gains = new Float64Array(2 * this.users);
    this.present = new Float64Array(2 * this.users);
    this.squares = new Float64Array(this.users);
    this.outers = aps.map(() => new Float64Array(size * size));
  }

  /** One realization, in which AP m's N×K entries start at `at + m * apStride`. */
  add(estimates: Float64Array, beams: Float64Array, at: number, apStride: number): void {
    const { users, present, gains, squares, aps } = this;
    const { size, copies } = this.covariances;
    const rowLength = 2 * users;
    for (let j = 0; j < aps.length; j++) {
      const outer = this.outers[j];
      for (let n = 0, row = at + aps[j] * apStride; n < size * copies; n++, row += rowLength) {
        const own = row + 2 * this.user;
        const re = beams[own];
        const im = beams[own + 1];
        for (let t = 0; t < rowLength; t += 2) {
          const x = estimates[row + t];
          const y = estimates[row + t + 1];
          present[t] += x * re + y * im;
          present[t + 1] += x * im - y * re;
        }
        const a = n % size;
        outer[a * size + a] += re * re + im * im;
        for (let b = 0, other = own - a * rowLength; b < a; b++, other += rowLength) {
          outer[a * size + b] += re * beams[other] + im * beams[other + 1];
          outer[b * size + a] += im * beams[other] - re * beams[other + 1];
        }
      }
    }
    if (this.senders) this.addRate(this.senders, beams, at, apStride);
    for (let k = 0, t = 0; k < users; k++, t += 2) {
      const re = present[t];
      const im = present[t + 1];
      gains[t] += re;
      gains[t + 1] += im;
      squares[k] += re * re + im * im;
      present[t] = present[t + 1] = 0;
    }
  }

  /** From the gains of the present realization. A user with no power may have no beam. */
  private addRate(
    { sentWatts, noises }: Senders,
    beams: Float64Array,
    at: number,
    apStride: number,
  ): void {
    const { users, user, present } = this;
    const { size, copies } = this.covariances;
    const hear = (k: number): number =>
      sentWatts[k] * (present[2 * k] * present[2 * k] + present[2 * k + 1] * present[2 * k + 1]);
    if (hear(user) === 0) return;
    let disturbance = 0;
    for (let k = 0; k < users; k++) if (k !== user) disturbance += hear(k);
    for (const m of this.aps) {
      const noise = noises[m];
      for (
        let n = 0, own = at + m * apStride + 2 * user;
        n < size * copies;
        n++, own += 2 * users
      ) {
        const [a, re, im] = [n % size, beams[own], beams[own + 1]];
        disturbance += noise[a * size + a] * (re * re + im * im);
        for (let b = 0, other = own - 2 * a * users; b < a; b++, other += 2 * users) {
          disturbance += 2 * noise[a * size + b] * (re * beams[other] + im * beams[other + 1]);
          disturbance += 2 * noise[b * size + a] * (im * beams[other] - re * beams[other + 1]);
        }
      }
    }
    this.nats += log1p(hear(user) / disturbance);
  }

  /** Turns the sums into means, and adds the errors to the squares. Returns E‖b‖² at each AP. */
  finish(realizations: number): number[] {
    const { size, error } = this.covariances;
    for (const sums of [this.gains, this.squares, ...this.outers])
      for (let t = 0; t < sums.length; t++) sums[t] /= realizations;
    this.nats /= realizations;
    return this.aps.map((m, j) => {
      const power = trace(this.outers[j], 0, size);
      addTraces(error, m * this.users * size * size, this.outers[j], size, this.squares);
      return power;
    });
  }

  /** |E h_kᴴb|², once it is finished. */
  coherent(k: number): number {
    return this.gains[2 * k] * this.gains[2 * k] + this.gains[2 * k + 1] * this.gains[2 * k + 1];
  }

  variance(k: number): number {
    return Math.max(0, this.squares[k] - this.coherent(k));
  }
}
