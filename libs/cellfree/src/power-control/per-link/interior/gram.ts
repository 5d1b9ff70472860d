import { dot, zeros } from '../../../linear-algebra.js';
import { type BeamCost, product } from '../beam-cost.js';
import { addRows, addScaled, OuterProducts, padded, type Rows } from '../dense.js';
import type { Tangent } from './tangent.js';

/**
 * Fills the lower triangle of `matrix` with JᵀB⁻¹J. B has a block for each user. The columns of J
 * are the gradients of half of each disturbance, then of half the watts of the APs in `aps`, and
 * then of each signal.
 */
export function fillGram(matrix: Rows, tangent: Tangent, costs: BeamCost[], aps: number[]): void {
  const gram = new Gram(matrix, tangent, aps);
  gram.addDiagonalPart(costs);
  costs.forEach((cost, user) => gram.addBeam(cost, user));
  gram.corrections.finish();
}

class Gram {
  readonly corrections: OuterProducts;
  /** Each AP's column, or −1. */
  private readonly columnOf: Int32Array;
  /** The number of columns before the signals'. */
  private readonly shared: number;

  constructor(
    private readonly matrix: Rows,
    private readonly tangent: Tangent,
    aps: number[],
  ) {
    const { links } = tangent;
    this.columnOf = new Int32Array(links.aps).fill(-1);
    aps.forEach((m, j) => (this.columnOf[m] = links.users + j));
    this.shared = links.users + aps.length;
    this.corrections = new OuterProducts(matrix, this.shared);
    matrix.values.fill(0);
  }

  /** What the variances and the APs give with B's diagonal alone. Links of one row add up first. */
  addDiagonalPart(costs: BeamCost[]): void {
    const { values, stride } = this.matrix;
    const { links, amplitudes } = this.tangent;
    const { users, row, variance } = links;
    const byRow = zeros(links.rows);
    for (const { beam, ease } of costs) {
      for (let j = 0, l = beam.start; j < beam.size; j++, l++) {
        byRow[row[l]] += amplitudes[l] * amplitudes[l] * ease[j];
      }
    }
    const negative = { values: zeros(padded(users) * padded(users)), stride: padded(users) };
    const products = new OuterProducts(negative, users);
    for (let r = 0; r < byRow.length; r++) {
      products.subtract(variance.values, r * users, Math.sqrt(byRow[r]));
      const column = this.columnOf[links.apOfRow[r]];
      if (column < 0) continue;
      addScaled(values, column * stride, byRow[r], variance.values, r * users, users);
      values[column * stride + column] += byRow[r];
    }
    products.finish();
    for (let k = 0; k < users; k++) {
      addScaled(values, k * stride, -1, negative.values, k * negative.stride, k + 1);
    }
  }

  /** What a user's signal and leaks add to J, and what its leaks take from B⁻¹. */
  addBeam({ beam, ease, eased, roots, factor }: BeamCost, user: number): void {
    const { links, reception } = this.tangent;
    const { start, size, leaks } = beam;
    const signalColumn = this.shared + user;
    const easedSignal = product(links.signal, start, ease);
    const bySignal = this.projectWithoutLeaks(easedSignal, start);
    this.matrix.values[signalColumn * (this.matrix.stride + 1)] += dot(
      easedSignal,
      0,
      links.signal,
      start,
      size,
    );

    const solved: { shared: Float64Array; signal: number }[] = [];
    leaks.forEach(({ index, victim }, j) => {
      const leaked = reception.leaked[index];
      const shared = this.projectWithoutLeaks(eased[j], start);
      const overlaps = leaks.map(
        (other) => (reception.leaked[other.index] * dot(eased[j], 0, other.mean, 0, size)) / 2,
      );
      // Each pair of leaks is met twice, so half of its overlap goes in each time.
      leaks.forEach((other, i) => (shared[other.victim] += overlaps[i]));
      this.addToRowAndColumn(victim, leaked, shared);
      leaks.forEach((other, i) => (shared[other.victim] += overlaps[i]));
      let signal = dot(eased[j], 0, links.signal, start, size);
      bySignal[victim] += leaked * signal;

      const row = j * factor.stride;
      const scale = roots[j] / factor.values[row + j];
      for (let c = 0; c < shared.length; c++) shared[c] *= scale;
      signal *= scale;
      solved.forEach((earlier, i) => {
        const weight = -factor.values[row + i] / factor.values[row + j];
        addScaled(shared, 0, weight, earlier.shared, 0, shared.length);
        signal += weight * earlier.signal;
      });
      solved.push({ shared, signal });
    });

    const signalRow = signalColumn * this.matrix.stride;
    for (const { shared, signal } of solved) {
      this.corrections.subtract(shared, 0);
      addScaled(bySignal, 0, -signal, shared, 0, shared.length);
      this.matrix.values[signalRow + signalColumn] -= signal * signal;
    }
    addScaled(this.matrix.values, signalRow, 1, bySignal, 0, bySignal.length);
  }

  /** The products of one user's vector with the variances' and the APs' parts of J. */
  private projectWithoutLeaks(vector: Float64Array, start: number): Float64Array {
    const { links, amplitudes } = this.tangent;
    const changes = product(amplitudes, start, vector);
    const result = zeros(this.shared);
    addRows(result, links.variance, links.row, start, changes);
    for (let j = 0; j < changes.length; j++) {
      const column = this.columnOf[links.ap[start + j]];
      if (column >= 0) result[column] = changes[j];
    }
    return result;
  }

  private addToRowAndColumn(at: number, weight: number, vector: Float64Array): void {
    const { values, stride } = this.matrix;
    addScaled(values, at * stride, weight, vector, 0, at + 1);
    for (let i = at; i < vector.length; i++) values[i * stride + at] += weight * vector[i];
  }
}
