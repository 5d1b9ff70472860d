/** Dense helpers for the hot path. Matrices are stored row by row. */

const SLAB_LENGTH = 8192;
let slab = new ArrayBuffer(0);
let slabUsed = SLAB_LENGTH;

/** Small arrays are cut from a shared slab, since a buffer of its own costs more than most uses. */
export function zeros(length: number): Float64Array {
  if (length > SLAB_LENGTH / 4) return new Float64Array(length);
  if (slabUsed + length >= SLAB_LENGTH) [slab, slabUsed] = [new ArrayBuffer(8 * SLAB_LENGTH), 0];
  slabUsed += length;
  return new Float64Array(slab, 8 * (slabUsed - length), length);
}

/** As `values.map`, which is several times slower. */
export function mapped(
  values: Float64Array,
  each: (value: number, index: number) => number,
): Float64Array {
  const result = zeros(values.length);
  for (let i = 0; i < values.length; i++) result[i] = each(values[i], i);
  return result;
}

export function dot(
  a: Float64Array,
  aStart: number,
  b: Float64Array,
  bStart: number,
  length: number,
): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += a[aStart + i] * b[bStart + i];
  return sum;
}

/** The first, if several are equal. */
export function indexOfLeast(values: Float64Array): number {
  let least = 0;
  for (let i = 1; i < values.length; i++) if (values[i] < values[least]) least = i;
  return least;
}

export function columnSums(matrix: Float64Array, columns: number): Float64Array {
  const sums = zeros(columns);
  for (let row = 0; row < matrix.length; row += columns) {
    for (let k = 0; k < columns; k++) sums[k] += matrix[row + k];
  }
  return sums;
}

/** AᵀB, for two matrices of one shape. */
export function transposeTimes(a: Float64Array, b: Float64Array, columns: number): Float64Array {
  const product = zeros(columns * columns);
  for (let row = 0; row < a.length; row += columns) {
    for (let k = 0; k < columns; k++) {
      const factor = a[row + k];
      if (factor === 0) continue;
      for (let i = 0; i < columns; i++) product[k * columns + i] += factor * b[row + i];
    }
  }
  return product;
}

/** Adds weight·v·vᵀ to the lower triangle of an n×n matrix. */
export function addOuterProduct(
  matrix: Float64Array,
  n: number,
  weight: number,
  v: Float64Array,
  start: number,
): void {
  for (let i = 0; i < n; i++) {
    const factor = weight * v[start + i];
    if (factor === 0) continue;
    for (let j = 0; j <= i; j++) matrix[i * n + j] += factor * v[start + j];
  }
}

/** A pivot below this share of its diagonal entry is rounding noise. */
const LEAST_PIVOT = 1e-12;

/** Replaces the lower triangle by its Cholesky factor. False if it is not positive definite. */
export function choleskyInPlace(matrix: Float64Array, n: number): boolean {
  for (let i = 0; i < n; i++) {
    const row = i * n;
    for (let j = 0; j < i; j++) {
      matrix[row + j] = (matrix[row + j] - dot(matrix, row, matrix, j * n, j)) / matrix[j * n + j];
    }
    const pivot = matrix[row + i] - dot(matrix, row, matrix, row, i);
    if (!(pivot > LEAST_PIVOT * Math.abs(matrix[row + i]))) return false;
    matrix[row + i] = Math.sqrt(pivot);
  }
  return true;
}

export function toRows(matrix: Float64Array, columns: number): number[][] {
  return Array.from({ length: matrix.length / columns }, (_, row) =>
    Array.from(matrix.subarray(row * columns, (row + 1) * columns)),
  );
}
