/**
 * Complex n×n matrices of the size of one AP. A full one is stored row by row, as pairs of real and
 * imaginary parts. A Hermitian one is packed in n² numbers: for a > b, the real part of entry
 * (a, b) is at a·n + b, and its imaginary part at b·n + a.
 */
import { zeros } from '../linear-algebra.js';

/** The lower L with LLᴴ = the packed matrix, whose eigenvalues are known to be at least `least`. */
export function cholesky(
  packed: Float64Array,
  n: number,
  least: number,
  lower: Float64Array,
): void {
  for (let a = 0; a < n; a++) {
    const row = 2 * a * n;
    let pivot = packed[a * n + a];
    for (let b = 0; b < a; b++) {
      const other = 2 * b * n;
      let re = packed[a * n + b];
      let im = packed[b * n + a];
      for (let t = 0; t < 2 * b; t += 2) {
        re -= lower[row + t] * lower[other + t] + lower[row + t + 1] * lower[other + t + 1];
        im -= lower[row + t + 1] * lower[other + t] - lower[row + t] * lower[other + t + 1];
      }
      re /= lower[other + 2 * b];
      im /= lower[other + 2 * b];
      lower[row + 2 * b] = re;
      lower[row + 2 * b + 1] = im;
      pivot -= re * re + im * im;
    }
    lower[row + 2 * a] = Math.sqrt(Math.max(pivot, least));
  }
}

/** Writes the lower triangle of L⁻¹ at `at`, for an L of `cholesky`. */
export function invertLower(lower: Float64Array, n: number, out: Float64Array, at: number): void {
  for (let a = 0; a < n; a++) {
    const row = 2 * a * n;
    const scale = 1 / lower[row + 2 * a];
    out[at + row + 2 * a] = scale;
    for (let b = 0; b < a; b++) {
      let re = 0;
      let im = 0;
      for (let t = b; t < a; t++) {
        const entry = at + 2 * (t * n + b);
        re -= lower[row + 2 * t] * out[entry] - lower[row + 2 * t + 1] * out[entry + 1];
        im -= lower[row + 2 * t] * out[entry + 1] + lower[row + 2 * t + 1] * out[entry];
      }
      out[at + row + 2 * b] = re * scale;
      out[at + row + 2 * b + 1] = im * scale;
    }
  }
}

/** Adds A·B to `out` at `at`, for the lower A at that place of `left`, and a lower B. */
export function multiplyLowers(
  left: Float64Array,
  at: number,
  right: Float64Array,
  n: number,
  out: Float64Array,
): void {
  for (let a = 0; a < n; a++) {
    for (let t = 0; t <= a; t++) {
      const re = left[at + 2 * (a * n + t)];
      const im = left[at + 2 * (a * n + t) + 1];
      for (let b = 0, x = 2 * t * n, to = at + 2 * a * n; b <= t; b++, x += 2, to += 2) {
        out[to] += re * right[x] - im * right[x + 1];
        out[to + 1] += re * right[x + 1] + im * right[x];
      }
    }
  }
}

/** Packs AAᴴ at `at`, for the full matrix A at `from`. */
export function packSquare(
  full: Float64Array,
  from: number,
  n: number,
  out: Float64Array,
  at: number,
): void {
  for (let a = 0; a < n; a++) {
    for (let b = 0; b <= a; b++) {
      let re = 0;
      let im = 0;
      for (let x = from + 2 * a * n, y = from + 2 * b * n, t = 0; t < n; t++, x += 2, y += 2) {
        re += full[x] * full[y] + full[x + 1] * full[y + 1];
        im += full[x + 1] * full[y] - full[x] * full[y + 1];
      }
      out[at + b * n + a] = im;
      out[at + a * n + b] = re;
    }
  }
}

/** Replaces the packed U by Wᴴ·U·W, for the lower W at `at`. */
export function transformBy(
  lower: Float64Array,
  at: number,
  n: number,
  packed: Float64Array,
): void {
  const product = zeros(2 * n * n);
  for (let a = 0; a < n; a++) {
    for (let t = 0; t < n; t++) {
      const re = t <= a ? packed[a * n + t] : packed[t * n + a];
      const im = t === a ? 0 : t < a ? packed[t * n + a] : -packed[a * n + t];
      // Only the lower triangle of U·W is needed.
      for (let b = 0; b <= 2 * Math.min(a, t); b += 2) {
        const entry = at + 2 * t * n + b;
        product[2 * a * n + b] += re * lower[entry] - im * lower[entry + 1];
        product[2 * a * n + b + 1] += re * lower[entry + 1] + im * lower[entry];
      }
    }
  }
  for (let a = 0; a < n; a++) {
    for (let b = 0; b <= a; b++) {
      let re = 0;
      let im = 0;
      for (let t = a; t < n; t++) {
        const x = at + 2 * (t * n + a);
        const y = 2 * (t * n + b);
        re += lower[x] * product[y] + lower[x + 1] * product[y + 1];
        im += lower[x] * product[y + 1] - lower[x + 1] * product[y];
      }
      packed[b * n + a] = im;
      packed[a * n + b] = re;
    }
  }
}

/** Adds weight times the Hermitian Toeplitz matrix of this first row to the packed one at `at`. */
export function addToeplitz(
  row: Float64Array,
  n: number,
  weight: number,
  out: Float64Array,
  at: number,
): void {
  for (let a = 0; a < n; a++) {
    out[at + a * n + a] += weight * row[0];
    for (let b = 0; b < a; b++) {
      out[at + a * n + b] += weight * row[2 * (a - b)];
      out[at + b * n + a] -= weight * row[2 * (a - b) + 1];
    }
  }
}

/** Writes weight·T·Wᴴ at `at`, for the Hermitian Toeplitz T of this first row and a lower W. */
export function toeplitzTimesAdjoint(
  row: Float64Array,
  lower: Float64Array,
  n: number,
  weight: number,
  out: Float64Array,
  at: number,
): void {
  for (let a = 0; a < n; a++) {
    for (let b = 0; b < n; b++) {
      let re = 0;
      let im = 0;
      for (let t = 0, entry = 2 * b * n; t <= b; t++, entry += 2) {
        const rowRe = row[2 * Math.abs(t - a)];
        const rowIm = t < a ? -row[2 * (a - t) + 1] : row[2 * (t - a) + 1];
        re += rowRe * lower[entry] + rowIm * lower[entry + 1];
        im += rowIm * lower[entry] - rowRe * lower[entry + 1];
      }
      out[at++] = weight * re;
      out[at++] = weight * im;
    }
  }
}

export function setIdentity(packed: Float64Array, n: number): void {
  packed.fill(0);
  for (let a = 0; a < n; a++) packed[a * n + a] = 1;
}

export function trace(packed: Float64Array, at: number, n: number): number {
  let sum = 0;
  for (let a = 0; a < n; a++) sum += packed[at + a * n + a];
  return sum;
}

/**
 * Adds tr(C_k·U) to `sums[k]`, for a run of packed matrices C_k from `at`. It uses up the packed U.
 * Neither has a negative eigenvalue, so a trace below 0 is rounding, and counts as 0.
 */
export function addTraces(
  matrices: Float64Array,
  at: number,
  packed: Float64Array,
  n: number,
  sums: Float64Array,
): void {
  const area = n * n;
  // Each entry off the diagonal stands for two.
  for (let t = 0; t < area; t += n + 1) packed[t] /= 2;
  // Two sums at a time, since each addition waits for the one before.
  for (let k = 0; k < sums.length; k += 2, at += 2 * area) {
    const next = k + 1 < sums.length ? at + area : at;
    let first = 0;
    let second = 0;
    for (let t = 0; t < area; t++) {
      first += matrices[at + t] * packed[t];
      second += matrices[next + t] * packed[t];
    }
    if (first > 0) sums[k] += 2 * first;
    if (second > 0 && next > at) sums[k + 1] += 2 * second;
  }
}
