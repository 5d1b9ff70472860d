import { mapped } from '../linear-algebra.js';
import { type Association, noiseW } from '../model.js';
import { sharingUsers } from '../pilots/sharing.js';
import { LocalScattering } from './local-scattering.js';
import {
  addToeplitz,
  cholesky,
  invertLower,
  packSquare,
  setIdentity,
  toeplitzTimesAdjoint,
} from './small-matrices.js';
import { type EstimationParameters, estimateVariances, sourcesOf } from './variances.js';

/**
 * The estimates of a drop's M×K links, with gains divided by the noise in watts. An AP's antennas
 * fall in independent blocks that are alike: one of N under correlated fading, or else N of 1.
 * Each array has a matrix of one block for each link, stored as in small-matrices.ts.
 */
export interface Covariances {
  /** Antennas in a block. */
  readonly size: number;
  /** Blocks at an AP. */
  readonly copies: number;
  /** For each user, which of an AP's standard normal vectors z its estimate is made of. */
  readonly sources: Int32Array;
  /** Full: the estimate is this times z. */
  readonly shape: Float64Array;
  /** Packed: E ĥĥᴴ. */
  readonly estimate: Float64Array;
  /** Packed: C. */
  readonly error: Float64Array;
  /**
   * M×K×N pairs of re and im: the line of sight, if there is one. An estimate has it too, at a
   * random phase. The arrays above are of the scattered part alone.
   */
  readonly direct?: Float64Array;
}

/** Times N, it joins T's diagonal. Without it, rounding can leave a singular T indefinite. */
const LOADING = 1e-14;

export function isCorrelated({ antennas, angularSpreadDeg }: EstimationParameters): boolean {
  return antennas > 1 && angularSpreadDeg !== 'none';
}

export function uncorrelatedCovariances(
  association: Association,
  parameters: EstimationParameters,
): Covariances {
  const noise = noiseW(parameters);
  const variances = estimateVariances(association, parameters);
  const estimate = mapped(variances.estimate, (value) => value / noise);
  const shape = new Float64Array(2 * estimate.length);
  for (let link = 0; link < estimate.length; link++) shape[2 * link] = Math.sqrt(estimate[link]);
  return {
    size: 1,
    copies: parameters.antennas,
    sources: sourcesOf(association.pilots, parameters),
    shape,
    estimate,
    error: mapped(variances.error, (value) => value / noise),
  };
}

/** With Ψ = I + p·τu·Σ R = LLᴴ over the users of a pilot, a user's shape is √(p·τu)·R·L⁻ᴴ. */
export function correlatedCovariances(
  { gain, pilots }: Association,
  angles: Float64Array,
  parameters: EstimationParameters,
): Covariances {
  const { users, antennas: n } = parameters;
  const area = n * n;
  const noise = noiseW(parameters);
  const energy = parameters.userPowerW * parameters.pilotSymbols;
  const scattering = new LocalScattering(n, Number(parameters.angularSpreadDeg));
  const sources = sourcesOf(pilots, parameters);
  const groups = [...new Set(sharingUsers(sources))];
  const shape = new Float64Array(2 * area * gain.length);
  const estimate = new Float64Array(area * gain.length);
  const error = new Float64Array(area * gain.length);

  const rows = Array.from({ length: users }, () => new Float64Array(2 * n));
  const packed = new Float64Array(area);
  const lower = new Float64Array(2 * area);
  const whitener = new Float64Array(2 * area);

  function knowExactly(link: number, row: Float64Array): void {
    const snr = gain[link] / noise;
    addToeplitz(row, n, snr, packed.fill(0), 0);
    cholesky(packed, n, LOADING * snr, lower);
    shape.set(lower, 2 * area * link);
    estimate.set(packed, area * link);
  }

  function estimateFromPilot(first: number, group: Int32Array): void {
    setIdentity(packed, n);
    for (const k of group) addToeplitz(rows[k], n, (energy * gain[first + k]) / noise, packed, 0);
    cholesky(packed, n, 1, lower);
    invertLower(lower, n, whitener, 0);
    for (const k of group) {
      const at = area * (first + k);
      const snr = gain[first + k] / noise;
      toeplitzTimesAdjoint(rows[k], whitener, n, Math.sqrt(energy) * snr, shape, 2 * at);
      packSquare(shape, 2 * at, n, estimate, at);
      addToeplitz(rows[k], n, snr, error, at);
      for (let t = at; t < at + area; t++) error[t] -= estimate[t];
    }
  }

  for (let first = 0; first < gain.length; first += users) {
    for (let k = 0; k < users; k++) {
      scattering.firstRow(angles, first + k, rows[k]);
      rows[k][0] += LOADING * n;
    }
    if (parameters.csi === 'perfect') rows.forEach((row, k) => knowExactly(first + k, row));
    else for (const group of groups) estimateFromPilot(first, group);
  }
  return { size: n, copies: 1, sources, shape, estimate, error };
}

/** C of each link in full: M×K×N×N pairs of re and im. */
export function unpackErrors({ size, copies, error }: Covariances): Float64Array {
  const n = size * copies;
  const full = new Float64Array((2 * n * n * error.length) / (size * size));
  for (let from = 0, to = 0; from < error.length; from += size * size, to += 2 * n * n) {
    for (let row = 0; row < n; row++) {
      const a = row % size;
      for (let b = 0; b < size; b++) {
        const [high, low] = a > b ? [a, b] : [b, a];
        const at = to + 2 * (row * n + row - a + b);
        full[at] = error[from + high * size + low];
        full[at + 1] = a === b ? 0 : Math.sign(a - b) * error[from + low * size + high];
      }
    }
  }
  return full;
}
