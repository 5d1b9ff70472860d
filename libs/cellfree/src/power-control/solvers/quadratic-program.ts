import { dot, zeros } from '../../linear-algebra.js';

/** A constraint may be exceeded by this much. */
const VIOLATION_TOLERANCE = 1e-13;
/** A row with less than this share of its squared length outside the active rows depends on them. */
const DEPENDENCE_TOLERANCE = 1e-24;

/**
 * Maximises slopeᵀd − ½·dᵀLLᵀd under rows·d ≤ slacks, by the dual active-set method of Goldfarb and
 * Idnani (1983). It starts without constraints and adds only violated ones, which suits a problem
 * where few of many bind. It allocates nothing after construction.
 */
export class QuadraticProgram {
  /** The optimal d, after `solve`. */
  readonly step: Float64Array;
  /** The first `activeCount` entries are the constraints that bind. */
  readonly active: Int32Array;
  activeCount = 0;
  /** Of the constraints in `active`. */
  readonly multipliers: Float64Array;

  /** Rows of L⁻¹, rotated so that the first `activeCount` span the active constraints. */
  private readonly basis: Float64Array;
  /** Row j is active constraint j in that basis: a triangular matrix. */
  private readonly triangle: Float64Array;
  private readonly multiplierRates: Float64Array;
  /** The entering constraint in that basis. */
  private readonly entering: Float64Array;
  private readonly isActive: Uint8Array;
  /** What bound in the last solve, and will most likely bind again. */
  private readonly wasActive: Int32Array;
  private wasActiveCount = 0;

  constructor(
    private readonly n: number,
    private readonly rows: Float64Array,
    private readonly slacks: Float64Array,
  ) {
    this.step = zeros(n);
    this.active = new Int32Array(n);
    this.basis = zeros(n * n);
    this.triangle = zeros(n * n);
    this.multipliers = zeros(n);
    this.multiplierRates = zeros(n);
    this.entering = zeros(n);
    this.isActive = new Uint8Array(slacks.length);
    this.wasActive = new Int32Array(n);
  }

  /** False where rounding kept it from the optimum. */
  solve(factor: Float64Array, slope: Float64Array): boolean {
    this.startUnconstrained(factor, slope);
    for (let budget = 20 * this.slacks.length; budget > 0; budget--) {
      const violated = this.mostViolated();
      if (violated < 0) return true;
      if (!this.enforce(violated)) return false;
    }
    return false;
  }

  private startUnconstrained(factor: Float64Array, slope: Float64Array): void {
    const { n, basis, step } = this;
    this.wasActive.set(this.active);
    this.wasActiveCount = this.activeCount;
    this.activeCount = 0;
    this.isActive.fill(0);
    basis.fill(0);
    step.fill(0);
    for (let i = 0; i < n; i++) {
      const row = i * n;
      const inverse = 1 / factor[row + i];
      for (let j = 0; j < i; j++) {
        const weight = -factor[row + j] * inverse;
        if (weight === 0) continue;
        for (let t = 0; t <= j; t++) basis[row + t] += weight * basis[j * n + t];
      }
      basis[row + i] = inverse;
      const along = dot(basis, row, slope, 0, i + 1);
      for (let t = 0; t <= i; t++) step[t] += along * basis[row + t];
    }
  }

  private violation(constraint: number): number {
    return dot(this.rows, constraint * this.n, this.step, 0, this.n) - this.slacks[constraint];
  }

  /** Looks at all constraints only once those of the last solve hold. */
  private mostViolated(): number {
    const likely = this.worstOf(this.wasActiveCount, this.wasActive);
    return likely >= 0 ? likely : this.worstOf(this.slacks.length);
  }

  private worstOf(count: number, constraints?: Int32Array): number {
    let worst = -1;
    let most = VIOLATION_TOLERANCE;
    for (let i = 0; i < count; i++) {
      const constraint = constraints ? constraints[i] : i;
      if (this.isActive[constraint]) continue;
      const violation = this.violation(constraint);
      if (violation > most) {
        most = violation;
        worst = constraint;
      }
    }
    return worst;
  }

  /** Raises the constraint's multiplier until it holds, releasing others whose multiplier hits 0. */
  private enforce(constraint: number): boolean {
    const { n, basis, entering, multipliers, multiplierRates, step } = this;
    for (let i = 0; i < n; i++) entering[i] = dot(basis, i * n, this.rows, constraint * n, n);
    const negligible = DEPENDENCE_TOLERANCE * dot(entering, 0, entering, 0, n);
    let multiplier = 0;
    for (;;) {
      const q = this.activeCount;
      const leaving = this.firstToLeave();
      const free = dot(entering, q, entering, q, n - q);
      const untilHolds = free > negligible ? this.violation(constraint) / free : Infinity;
      const untilLeaves = leaving < 0 ? Infinity : multipliers[leaving] / multiplierRates[leaving];
      const length = Math.min(untilHolds, untilLeaves);
      if (!(length < Infinity)) return false;

      multiplier += length;
      for (let j = 0; j < q; j++) multipliers[j] -= length * multiplierRates[j];
      for (let i = q; i < n && free > negligible; i++) {
        const weight = length * entering[i];
        for (let t = 0; t < n; t++) step[t] -= weight * basis[i * n + t];
      }
      if (untilHolds <= untilLeaves) {
        this.add(constraint, multiplier);
        return true;
      }
      this.release(leaving);
    }
  }

  /** Finds how fast each multiplier falls as the entering one grows, and which reaches 0 first. */
  private firstToLeave(): number {
    const { n, triangle, multipliers, multiplierRates: rates, activeCount } = this;
    let first = -1;
    let soonest = Infinity;
    for (let j = activeCount - 1; j >= 0; j--) {
      let rest = this.entering[j];
      for (let i = j + 1; i < activeCount; i++) rest -= triangle[i * n + j] * rates[i];
      rates[j] = rest / triangle[j * n + j];
      if (rates[j] > 0 && multipliers[j] / rates[j] < soonest) {
        soonest = multipliers[j] / rates[j];
        first = j;
      }
    }
    return first;
  }

  private add(constraint: number, multiplier: number): void {
    const { n, entering, activeCount: q } = this;
    for (let i = n - 2; i >= q; i--) this.rotate(i, entering[i], entering[i + 1]);
    for (let i = 0; i <= q; i++) this.triangle[q * n + i] = entering[i];
    this.active[q] = constraint;
    this.multipliers[q] = multiplier;
    this.isActive[constraint] = 1;
    this.activeCount++;
  }

  private release(position: number): void {
    const { n, triangle, activeCount: q } = this;
    this.isActive[this.active[position]] = 0;
    this.active.copyWithin(position, position + 1, q);
    this.multipliers.copyWithin(position, position + 1, q);
    triangle.copyWithin(position * n, (position + 1) * n, q * n);
    this.activeCount--;
    for (let j = position; j < q - 1; j++)
      this.rotate(j, triangle[j * n + j], triangle[j * n + j + 1]);
  }

  /** Turns basis vectors i and i + 1 so that the coordinates (a, b) become (length, 0). */
  private rotate(i: number, a: number, b: number): void {
    if (b === 0) return;
    const { n, basis, triangle } = this;
    const inverse = 1 / Math.sqrt(a * a + b * b);
    const cos = a * inverse;
    const sin = b * inverse;
    for (let t = i * n; t < (i + 1) * n; t++) turn(basis, t, t + n, cos, sin);
    for (let j = i; j < this.activeCount; j++) turn(triangle, j * n + i, j * n + i + 1, cos, sin);
    turn(this.entering, i, i + 1, cos, sin);
  }
}

function turn(values: Float64Array, i: number, j: number, cos: number, sin: number): void {
  const a = values[i];
  const b = values[j];
  values[i] = cos * a + sin * b;
  values[j] = cos * b - sin * a;
}
