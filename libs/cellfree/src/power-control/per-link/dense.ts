import { dot, zeros } from '../../linear-algebra.js';

/** Matrices are padded to whole tiles of this many rows. */
const TILE = 4;
/** Outer products are collected, and then taken this many at a time. */
const BATCH = 64;
/** A pivot below this share of its diagonal entry is rounding noise. */
const LEAST_PIVOT = 1e-15;

export const padded = (size: number): number => TILE * Math.ceil(size / TILE);

/** A matrix, stored row by row. */
export interface Rows {
  readonly values: Float64Array;
  readonly stride: number;
}

/**
 * Takes from entry (i, j) the product of rows i and j of `source`, over their first `length` values,
 * for the columns `j` to `j + 3` and the rows `j` to `end`. Eight sums at once keep the core busy.
 */
function subtractProducts(
  target: Rows,
  j: number,
  end: number,
  source: Rows,
  length: number,
): void {
  const { values, stride } = source;
  const result = target.values;
  const [c0, c1, c2, c3] = [j * stride, (j + 1) * stride, (j + 2) * stride, (j + 3) * stride];
  for (let i = j; i < end; i += 2) {
    const upper = i * stride;
    const lower = upper + stride;
    // prettier-ignore
    let u0 = 0, u1 = 0, u2 = 0, u3 = 0, l0 = 0, l1 = 0, l2 = 0, l3 = 0;
    for (let t = 0; t < length; t++) {
      const u = values[(upper + t) | 0];
      const l = values[(lower + t) | 0];
      let column = values[(c0 + t) | 0];
      u0 += u * column;
      l0 += l * column;
      column = values[(c1 + t) | 0];
      u1 += u * column;
      l1 += l * column;
      column = values[(c2 + t) | 0];
      u2 += u * column;
      l2 += l * column;
      column = values[(c3 + t) | 0];
      u3 += u * column;
      l3 += l * column;
    }
    let at = i * target.stride + j;
    result[at] -= u0;
    result[at + 1] -= u1;
    result[at + 2] -= u2;
    result[at + 3] -= u3;
    at += target.stride;
    result[at] -= l0;
    result[at + 1] -= l1;
    result[at + 2] -= l2;
    result[at + 3] -= l3;
  }
}

/** Takes v·vᵀ from the lower triangle of a matrix, for many vectors v of one size. */
export class OuterProducts {
  private readonly batch: Rows;
  private count = 0;

  constructor(
    private readonly target: Rows,
    private readonly size: number,
  ) {
    this.batch = { values: zeros(padded(size) * BATCH), stride: BATCH };
  }

  subtract(vector: Float64Array, start: number, factor = 1): void {
    const { size, count } = this;
    const { values } = this.batch;
    for (let i = 0; i < size; i++) values[i * BATCH + count] = factor * vector[start + i];
    if (++this.count === BATCH) this.finish();
  }

  finish(): void {
    const end = padded(this.size);
    for (let j = 0; j < end && this.count > 0; j += TILE) {
      subtractProducts(this.target, j, end, this.batch, this.count);
    }
    this.count = 0;
  }
}

/**
 * Cholesky's method on the first `count` columns of a padded lower triangle, whose leading block is
 * the identity plus a Gram matrix. The rest becomes the Schur complement.
 */
export function eliminate(matrix: Rows, count: number): void {
  const { values, stride: n } = matrix;
  const noise = zeros(count);
  for (let j = 0; j < count; j++) noise[j] = Math.max(1, LEAST_PIVOT * values[j * n + j]);
  for (let first = 0; first < n; first += TILE) {
    subtractProducts(matrix, first, n, matrix, Math.min(first, count));
    for (let j = first; j < first + TILE; j++) {
      const done = Math.min(j, count) - first;
      for (let i = j; i < n && done > 0; i++) {
        values[i * n + j] -= dot(values, i * n + first, values, j * n + first, done);
      }
      if (j >= count) continue;
      const pivot = (values[j * n + j] = Math.sqrt(Math.max(noise[j], values[j * n + j])));
      for (let i = j + 1; i < n; i++) values[i * n + j] /= pivot;
    }
  }
}

/** Replaces the first `count` values of b by L⁻¹·b. */
export function solveLower({ values, stride }: Rows, count: number, b: Float64Array): void {
  for (let i = 0; i < count; i++) {
    b[i] = (b[i] - dot(values, i * stride, b, 0, i)) / values[i * stride + i];
  }
}

/** Replaces the first `count` values of b by L⁻ᵀ·b. */
export function solveUpper({ values, stride }: Rows, count: number, b: Float64Array): void {
  for (let i = count - 1; i >= 0; i--) {
    b[i] /= values[i * stride + i];
    addScaled(b, 0, -b[i], values, i * stride, i);
  }
}

export function addScaled(
  target: Float64Array,
  targetStart: number,
  factor: number,
  source: Float64Array,
  sourceStart: number,
  length: number,
): void {
  for (let i = 0; i < length; i++) target[targetStart + i] += factor * source[sourceStart + i];
}

/** Adds Σ weights[j]·(row `rows[start + j]` of a matrix of `width` columns), four rows at a time. */
export function addRows(
  target: Float64Array,
  { values, stride: width }: Rows,
  rows: Int32Array,
  start: number,
  weights: Float64Array,
): void {
  let j = 0;
  for (; j + 4 <= weights.length; j += 4) {
    const r0 = rows[start + j] * width;
    const r1 = rows[start + j + 1] * width;
    const r2 = rows[start + j + 2] * width;
    const r3 = rows[start + j + 3] * width;
    const w0 = weights[j];
    const w1 = weights[j + 1];
    const w2 = weights[j + 2];
    const w3 = weights[j + 3];
    for (let k = 0; k < width; k++) {
      target[k] +=
        w0 * values[(r0 + k) | 0] +
        w1 * values[(r1 + k) | 0] +
        (w2 * values[(r2 + k) | 0] + w3 * values[(r3 + k) | 0]);
    }
  }
  for (; j < weights.length; j++) {
    addScaled(target, 0, weights[j], values, rows[start + j] * width, width);
  }
}
