import { dot, mapped, zeros } from '../../linear-algebra.js';
import { addScaled, type Rows, solveLower, solveUpper } from './dense.js';
import type { Beam } from './links.js';

/**
 * The quadratic cost B = diag(1 / ease) + Σ price·leak·leakᵀ of one user's amplitudes. Its inverse
 * takes a system of only one unknown for each leak.
 */
export class BeamCost {
  /** The square root of each leak's price. */
  readonly roots: Float64Array;
  /** ease·leak, for each leak. */
  readonly eased: Float64Array[];
  /** The Cholesky factor of I + roots·leaksᵀ·eased·roots. */
  readonly factor: Rows;

  /** A link whose `ease` is 0 is held still. */
  constructor(
    readonly beam: Beam,
    readonly ease: Float64Array,
    userPrices: Float64Array,
  ) {
    const { leaks, size } = beam;
    const n = leaks.length;
    const roots = (this.roots = mapped(zeros(n), (_, j) => Math.sqrt(userPrices[leaks[j].victim])));
    this.eased = leaks.map(({ mean }) => product(mean, 0, ease));
    const values = zeros(n * n);
    this.factor = { values, stride: n };
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        const overlap = roots[i] * roots[j] * dot(this.eased[i], 0, leaks[j].mean, 0, size);
        const rest = overlap - dot(values, i * n, values, j * n, j);
        values[i * n + j] = j < i ? rest / values[j * n + j] : Math.sqrt(1 + Math.max(0, rest));
      }
    }
  }

  /** The y for which B⁻¹·b = ease·(b − Σ y·root·leak). The vector b starts at `start`. */
  shadow(b: Float64Array, start: number): Float64Array {
    const y = mapped(
      this.roots,
      (root, j) => root * dot(this.eased[j], 0, b, start, this.beam.size),
    );
    solveLower(this.factor, y.length, y);
    solveUpper(this.factor, y.length, y);
    return y;
  }

  /** Replaces this user's part of b by B⁻¹·b. */
  solve(b: Float64Array): void {
    const { ease } = this;
    const { start, size } = this.beam;
    const y = this.shadow(b, start);
    for (let l = 0; l < size; l++) b[start + l] *= ease[l];
    this.eased.forEach((eased, j) => addScaled(b, start, -y[j] * this.roots[j], eased, 0, size));
  }
}

/** Element by element, with `values` from `start`. */
export function product(values: Float64Array, start: number, factors: Float64Array): Float64Array {
  const result = zeros(factors.length);
  for (let l = 0; l < factors.length; l++) result[l] = values[start + l] * factors[l];
  return result;
}
