import { dot, zeros } from '../../linear-algebra.js';
import type { LinkStatistics } from '../../model.js';
import { addRows, type Rows } from './dense.js';

/** A coefficient for each served link, user by user. Its square is the watts that the link radiates. */
export type Amplitudes = Float64Array;

/** The real or the imaginary part of μ_mki over the links of user i, at another user k of its pilot. */
export interface Leak {
  /** Among the leaks of all users. */
  readonly index: number;
  readonly victim: number;
  readonly mean: Float64Array;
}

/** The links of one user. They are `start` to `start + size` of all links. */
export interface Beam {
  readonly start: number;
  readonly size: number;
  readonly leaks: readonly Leak[];
}

/** SINR = signal² / disturbance. */
export interface Reception {
  readonly signal: Float64Array;
  /** Noise and interference, over the noise. */
  readonly disturbance: Float64Array;
  /** The amplitude that each leak brings to its victim. */
  readonly leaked: Float64Array;
  readonly apWatts: Float64Array;
}

const KNOWN = new WeakMap<LinkStatistics, Links>();

/** A drop's served links, packed user by user. All points of the drop share them. */
export class Links {
  readonly aps: number;
  readonly users: number;
  readonly count: number;
  readonly beams: Beam[] = [];
  readonly ap: Int32Array;
  /** Where each link is in an M×K matrix. */
  readonly cell: Int32Array;
  /** μ_mkk. */
  readonly signal: Float64Array;
  /** Each link's row of `variance`. */
  readonly row: Int32Array;
  readonly rows: number;
  /** σ², with a column for each user. Only the links of one AP share a row. */
  readonly variance: Rows;
  readonly apOfRow: Int32Array;
  private readonly allRows: Int32Array;
  private leakCount = 0;

  static of(statistics: LinkStatistics): Links {
    const links = KNOWN.get(statistics) ?? new Links(statistics);
    KNOWN.set(statistics, links);
    return links;
  }

  private constructor(statistics: LinkStatistics) {
    const { serves, sharing, meanAt, mean, meanImag, varianceRow } = statistics;
    const users = (this.users = sharing.length);
    this.aps = serves.length / users;
    this.variance = { values: statistics.variance, stride: users };
    this.rows = statistics.variance.length / users;
    this.allRows = new Int32Array(this.rows).map((_, r) => r);
    const count = (this.count = serves.reduce((sum, served) => sum + served, 0));
    this.cell = new Int32Array(count);
    this.signal = zeros(count);
    for (let i = 0, end = 0; i < users; i++) {
      const start = end;
      for (let cell = i; cell < serves.length; cell += users) {
        if (serves[cell]) this.cell[end++] = cell;
      }
      const column = (values: Float64Array, j: number): Float64Array => {
        const result = zeros(end - start);
        for (let l = start; l < end; l++) result[l - start] = values[meanAt[this.cell[l]] + j];
        return result;
      };
      this.signal.set(column(mean, sharing[i].indexOf(i)), start);
      const leaks = [...sharing[i]]
        .flatMap((victim, j) =>
          victim === i ? [] : [mean, meanImag].map((part) => ({ victim, mean: column(part, j) })),
        )
        .filter((leak) => leak.mean.some((value) => value !== 0))
        .map((leak) => ({ ...leak, index: this.leakCount++ }));
      this.beams.push({ start, size: end - start, leaks });
    }
    this.ap = this.cell.map((cell) => Math.floor(cell / users));
    this.row = this.cell.map((cell) => varianceRow[cell]);
    this.apOfRow = new Int32Array(this.rows);
    this.row.forEach((r, l) => (this.apOfRow[r] = this.ap[l]));
  }

  receive(amplitudes: Amplitudes): Reception {
    const { users, row } = this;
    const watts = zeros(this.rows);
    for (let l = 0; l < row.length; l++) watts[row[l]] += amplitudes[l] * amplitudes[l];
    const disturbance = this.spread(watts, zeros(users).fill(1));
    const [signal, leaked] = [zeros(users), zeros(this.leakCount)];
    this.beams.forEach(({ start, size, leaks }, i) => {
      signal[i] = dot(this.signal, start, amplitudes, start, size);
      for (const { index, victim, mean } of leaks) {
        leaked[index] = dot(mean, 0, amplitudes, start, size);
        disturbance[victim] += leaked[index] * leaked[index];
      }
    });
    return { signal, disturbance, leaked, apWatts: this.sumByAp(watts) };
  }

  /** Each user's signal, and the γ of the beams that these amplitudes form. */
  couple(amplitudes: Amplitudes): { signal: Float64Array; gamma: Float64Array } {
    const { users } = this;
    const [signal, gamma] = [zeros(users), zeros(users * users)];
    this.beams.forEach(({ start, size, leaks }, i) => {
      const [watts, heard] = [zeros(size), zeros(users)];
      for (let j = 0; j < size; j++) watts[j] = amplitudes[start + j] * amplitudes[start + j];
      addRows(heard, this.variance, this.row, start, watts);
      for (const { victim, mean } of leaks) {
        const leaked = dot(mean, 0, amplitudes, start, size);
        heard[victim] += leaked * leaked;
      }
      signal[i] = dot(this.signal, start, amplitudes, start, size);
      for (let k = 0; k < users; k++) gamma[k * users + i] = heard[k] / (signal[i] * signal[i]);
    });
    return { signal, gamma };
  }

  /** Each user's amplitudes times its factor. */
  scaled(amplitudes: Amplitudes, factors: Float64Array): Amplitudes {
    const result = zeros(this.count);
    this.beams.forEach(({ start, size }, i) => {
      for (let l = start; l < start + size; l++) result[l] = factors[i] * amplitudes[l];
    });
    return result;
  }

  /** Adds to `into` what each user hears of the watts in each row of `variance`. */
  spread(byRow: Float64Array, into: Float64Array): Float64Array {
    addRows(into, this.variance, this.allRows, 0, byRow);
    return into;
  }

  /** What a watt in each row of `variance` costs, at these prices of the users' disturbances. */
  gather(userPrices: Float64Array): Float64Array {
    const { values: variance, stride: users } = this.variance;
    const byRow = zeros(this.rows);
    for (let r = 0; r < byRow.length; r++)
      byRow[r] = dot(variance, r * users, userPrices, 0, users);
    return byRow;
  }

  /** From a value for each row of `variance`. */
  sumByAp(byRow: Float64Array): Float64Array {
    const { apOfRow } = this;
    const sums = zeros(this.aps);
    for (let r = 0; r < byRow.length; r++) sums[apOfRow[r]] += byRow[r];
    return sums;
  }

  apWatts(amplitudes: Amplitudes): Float64Array {
    const { ap } = this;
    const watts = zeros(this.aps);
    for (let l = 0; l < ap.length; l++) watts[ap[l]] += amplitudes[l] * amplitudes[l];
    return watts;
  }
}
