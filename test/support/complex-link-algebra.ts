/** Complex numbers, as pairs of real and imaginary parts. A matrix is a list of its rows. */
export type Vector = number[];
export type Matrix = Vector[];

export const upTo = (length: number): number[] => Array.from({ length }, (_, i) => i);
export const zeros = (length: number): Vector => new Array<number>(2 * length).fill(0);
export const zeroMatrix = (size: number): Matrix => upTo(size).map(() => zeros(size));
export const power = (x: Vector): number => x.reduce((sum, part) => sum + part * part, 0);

/** to += (re + j·im)·x, or the same with the conjugate of x. */
export function addMultiple(to: Vector, re: number, im: number, x: Vector, sign = 1): void {
  for (let i = 0; i < x.length; i += 2) {
    to[i] += re * x[i] - im * sign * x[i + 1];
    to[i + 1] += re * sign * x[i + 1] + im * x[i];
  }
}

export function addOuter(to: Matrix, weight: number, x: Vector, y: Vector): void {
  to.forEach((row, a) => addMultiple(row, weight * x[2 * a], weight * x[2 * a + 1], y, -1));
}

/** Σ x·y, or the same with the conjugate of x. */
export function product(x: Vector, y: Vector, sign = 1): Vector {
  const sum = [0, 0];
  for (let i = 0; i < x.length; i += 2) {
    sum[0] += x[i] * y[i] - sign * x[i + 1] * y[i + 1];
    sum[1] += x[i] * y[i + 1] + sign * x[i + 1] * y[i];
  }
  return sum;
}

export function times(matrix: Matrix, x: Vector): Vector {
  const result: Vector = [];
  for (const row of matrix) result.push(...product(row, x));
  return result;
}

/** By Gauss-Jordan elimination, of a positive definite matrix. */
export function solve(matrix: Matrix, right: Vector): Vector {
  const rows = matrix.map((row, a) => row.concat(right[2 * a], right[2 * a + 1]));
  rows.forEach((own, a) => {
    for (const row of rows) {
      if (row !== own)
        addMultiple(row, -row[2 * a] / own[2 * a], -row[2 * a + 1] / own[2 * a], own);
    }
  });
  const [result, last] = [[] as Vector, right.length];
  rows.forEach((row, a) => result.push(row[last] / row[2 * a], row[last + 1] / row[2 * a]));
  return result;
}

/** Vectors whose outer products add up to the matrix, which is used up. */
export function split(matrix: Matrix): Vector[] {
  return matrix.map((row, a) => {
    const part = row.map((value, i) => (i % 2 ? -value : value) / Math.sqrt(row[2 * a]));
    addOuter(matrix, -1, part, part);
    return part;
  });
}
