import { choleskyInPlace, dot, zeros } from '../../linear-algebra.js';

/** Minus a Hessian, and the ways to make it positive definite. Only the lower triangle is used. */
export class Curvature {
  readonly matrix: Float64Array;
  /** A positive curvature of the right size for each variable. */
  readonly weights: Float64Array;
  readonly factor: Float64Array;
  private readonly normals: Float64Array;
  private readonly direction: Float64Array;
  private readonly product: Float64Array;

  constructor(private readonly n: number) {
    this.matrix = zeros(n * n);
    this.weights = zeros(n);
    this.factor = zeros(n * n);
    this.normals = zeros(n * n);
    this.direction = zeros(n);
    this.product = zeros(n);
  }

  /** Factors matrix + damping·diag(weights). False if that is not positive definite. */
  factorWith(damping: number): boolean {
    const { n, factor } = this;
    factor.set(this.matrix);
    for (let k = 0; k < n; k++) factor[k * n + k] += damping * this.weights[k];
    return choleskyInPlace(factor, n);
  }

  /**
   * Keeps the curvature along the binding constraints, and puts the weights in its place across
   * them. Near an optimum the result is positive definite and gives the same Newton step.
   */
  confineTo(rows: Float64Array, binding: Int32Array, count: number): void {
    const { n, normals, weights, direction } = this;
    for (let j = 0; j < count; j++) {
      const normal = j * n;
      for (let k = 0; k < n; k++) normals[normal + k] = rows[binding[j] * n + k];
      for (let i = 0; i < j; i++) {
        const overlap = this.innerProduct(normal, i * n);
        for (let k = 0; k < n; k++) normals[normal + k] -= overlap * normals[i * n + k];
      }
      const length = Math.sqrt(this.innerProduct(normal, normal));
      for (let k = 0; k < n; k++) direction[k] = (normals[normal + k] /= length) / weights[k];
      this.replaceAcross(normal);
    }
  }

  private innerProduct(a: number, b: number): number {
    const { n, normals, weights } = this;
    let sum = 0;
    for (let k = 0; k < n; k++) sum += (normals[a + k] * normals[b + k]) / weights[k];
    return sum;
  }

  /** H becomes PᵀHP + normal·normalᵀ, with the projection P = I − direction·normalᵀ. */
  private replaceAcross(normal: number): void {
    const { n, matrix, normals, direction, product } = this;
    for (let i = 0; i < n; i++) {
      product[i] = dot(matrix, i * n, direction, 0, i + 1);
      for (let j = 0; j < i; j++) product[j] += matrix[i * n + j] * direction[i];
    }
    const across = (1 + dot(product, 0, direction, 0, n)) / 2;
    for (let i = 0; i < n; i++) product[i] -= across * normals[normal + i];
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        matrix[i * n + j] -= product[i] * normals[normal + j] + normals[normal + i] * product[j];
      }
    }
  }
}
