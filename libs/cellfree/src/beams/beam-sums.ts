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
  private readonly beam: Float64Array;
  private readonly rows: Int32Array;
  private readonly users: number;

  constructor(
    private readonly covariances: Covariances,
    readonly user: number,
    readonly aps: readonly number[],
    private readonly senders?: Senders,
  ) {
    const { sources, size, copies } = covariances;
    this.users = sources.length;
    this.gains = new Float64Array(2 * this.users);
    this.present = new Float64Array(2 * this.users);
    this.rows = new Int32Array(aps.length * size * copies);
    this.beam = new Float64Array(2 * this.rows.length);
    this.squares = new Float64Array(this.users);
    this.outers = aps.map(() => new Float64Array(size * size));
  }

  /** One realization, in which AP m's N×K entries start at `at + m * apStride`. */
  add(estimates: Float64Array, beams: Float64Array, at: number, apStride: number): void {
    const { users, present, gains, squares } = this;
    this.gatherBeam(beams, at, apStride);
    this.measureGains(estimates);
    if (this.senders) this.addRate(this.senders, beams, at, apStride);
    for (let k = 0, t = 0; k < users; k++, t += 2) {
      const re = present[t];
      const im = present[t + 1];
      gains[t] += re;
      gains[t + 1] += im;
      squares[k] += re * re + im * im;
    }
  }

  /** Notes the beam's entries and the rows that they are in, and adds up b·bᴴ. */
  private gatherBeam(beams: Float64Array, at: number, apStride: number): void {
    const { aps, beam, rows } = this;
    const { size, copies } = this.covariances;
    const rowLength = 2 * this.users;
    for (let j = 0, n = 0; j < aps.length; j++) {
      const outer = this.outers[j];
      for (let copy = 0, row = at + aps[j] * apStride; copy < copies; copy++) {
        for (let a = 0; a < size; a++, n++, row += rowLength) {
          rows[n] = row;
          const re = (beam[2 * n] = beams[row + 2 * this.user]);
          const im = (beam[2 * n + 1] = beams[row + 2 * this.user + 1]);
          outer[a * size + a] += re * re + im * im;
          for (let b = 0, other = 2 * (n - a); b < a; b++, other += 2) {
            outer[a * size + b] += re * beam[other] + im * beam[other + 1];
            outer[b * size + a] += im * beam[other] - re * beam[other + 1];
          }
        }
      }
    }
  }

  /** Four users at a time, whose sums stay in registers. The last four may overlap those before. */
  private measureGains(estimates: Float64Array): void {
    const { beam, rows, present } = this;
    const length = present.length;
    const step = length >= 8 ? 2 : 0;
    for (let next = 0; next < length; next += 2 + 3 * step) {
      const t = Math.min(next, length - 2 - 3 * step);
      // prettier-ignore
      let r0 = 0, i0 = 0, r1 = 0, i1 = 0, r2 = 0, i2 = 0, r3 = 0, i3 = 0;
      for (let n = 0; n < rows.length; n++) {
        const re = beam[2 * n];
        const im = beam[2 * n + 1];
        let from = (rows[n] + t) | 0;
        r0 += estimates[from] * re + estimates[from + 1] * im;
        i0 += estimates[from] * im - estimates[from + 1] * re;
        from += step;
        r1 += estimates[from] * re + estimates[from + 1] * im;
        i1 += estimates[from] * im - estimates[from + 1] * re;
        from += step;
        r2 += estimates[from] * re + estimates[from + 1] * im;
        i2 += estimates[from] * im - estimates[from + 1] * re;
        from += step;
        r3 += estimates[from] * re + estimates[from + 1] * im;
        i3 += estimates[from] * im - estimates[from + 1] * re;
      }
      present[t] = r0;
      present[t + 1] = i0;
      present[t + step] = r1;
      present[t + step + 1] = i1;
      present[t + 2 * step] = r2;
      present[t + 2 * step + 1] = i2;
      present[t + 3 * step] = r3;
      present[t + 3 * step + 1] = i3;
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
