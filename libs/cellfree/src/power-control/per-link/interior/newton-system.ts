import { choleskyInPlace, dot, mapped, zeros } from '../../../linear-algebra.js';
import { sumOf } from '../../power-model.js';
import type { BeamCost } from '../beam-cost.js';
import { addScaled, eliminate, padded, type Rows, solveLower, solveUpper } from '../dense.js';
import { fillGram } from './gram.js';
import type { Variables } from './iterate.js';
import type { Tangent } from './tangent.js';

/**
 * Minus the Hessian is B + Σ_k (sinr_k·e·eᵀ − bend_k·n·nᵀ) + Σ_m ap_m·w·wᵀ. With u, v and w the
 * gradients in `Parts`, e = u − v is that of ½·ln SINR, and n = 2v − u.
 */
export interface Curvature {
  readonly costs: BeamCost[];
  readonly sinr: Float64Array;
  readonly bend: Float64Array;
  /** An AP with 0 here costs no unknown. */
  readonly ap: Float64Array;
  /** One over the curvature of the level that all ln SINRs are measured from. 0 holds it still. */
  readonly levelEase: number;
}

/** Forces along each e, and along each w that has a curvature. */
export interface Push {
  readonly sinr: Float64Array;
  readonly ap: Float64Array;
}

const LEAST_DAMPING = 1e-7;
const MOST_DAMPING = 1e12;

/** Solves for Newton's step over all links with only 2K + M unknowns, by Woodbury's identity. */
export class NewtonSystem {
  /** The bends were divided by 1 + this to make the curvature positive. */
  damping = 0;
  private readonly aps: number[];
  /** The number of unknowns for e and w. Those for n follow. */
  private readonly positive: number;
  private readonly roots: Float64Array;
  private readonly matrix: Rows;
  private readonly bendFactor: Rows;

  constructor(
    private readonly tangent: Tangent,
    private readonly curvature: Curvature,
    workspace: Float64Array,
  ) {
    const { users } = tangent.links;
    this.aps = [...curvature.ap.keys()].filter((m) => curvature.ap[m] > 0);
    this.positive = users + this.aps.length;
    const stride = padded(this.positive + users);
    this.matrix = { values: workspace.subarray(0, stride * stride), stride };
    this.bendFactor = { values: zeros(users * users), stride: users };
    const weights = [...curvature.sinr, ...this.aps.map((m) => curvature.ap[m]), ...curvature.bend];
    this.roots = Float64Array.from(weights, Math.sqrt);
    fillGram(this.matrix, tangent, curvature.costs, this.aps);
    this.changeBasis();
    eliminate(this.matrix, this.positive);
  }

  /** Makes the curvature positive with this damping or more. False if none does. */
  damp(least: number): boolean {
    if (this.factorBends(least)) return true;
    let damping = Math.max(LEAST_DAMPING, 2 * least);
    while (damping < MOST_DAMPING && !this.factorBends(damping)) damping *= 3;
    // At the least damping that works, the step would be endless.
    return this.factorBends(2 * damping);
  }

  /** The step for a gradient and a push. Keeping them apart spares stiff constraints a cancellation. */
  solve(gradient: Variables | undefined, push: Push): Variables {
    const { tangent, aps, positive, roots } = this;
    const { users, count } = tangent.links;
    const y = zeros(roots.length);
    if (gradient) {
      const free = this.withoutCoupling({ ...gradient, amplitudes: gradient.amplitudes.slice() });
      const { signal, disturbance, ap } = tangent.project(free.amplitudes);
      for (let k = 0; k < users; k++) {
        y[k] = signal[k] - free.level / 2 - disturbance[k];
        y[positive + k] = disturbance[k] - y[k];
      }
      aps.forEach((m, j) => (y[users + j] = ap[m]));
    }
    for (let j = 0; j < y.length; j++) {
      const force = j < users ? push.sinr[j] : j < positive ? push.ap[aps[j - users]] : 0;
      y[j] = roots[j] * y[j] - (force === 0 ? 0 : force / roots[j]);
    }
    this.solveSmall(y);
    for (let j = 0; j < y.length; j++) y[j] *= roots[j];

    const forces = {
      signal: mapped(push.sinr, (_, k) => y[positive + k] - y[k]),
      disturbance: mapped(push.sinr, (_, k) => y[k] - 2 * y[positive + k]),
      ap: zeros(push.ap.length),
    };
    aps.forEach((m, j) => (forces.ap[m] = -y[users + j]));
    const amplitudes = tangent.combine(forces);
    if (gradient) addScaled(amplitudes, 0, 1, gradient.amplitudes, 0, count);
    const level = (gradient?.level ?? 0) - sumOf(forces.signal) / 2;
    return this.withoutCoupling({ amplitudes, level });
  }

  /** B⁻¹ times a force, in place. */
  private withoutCoupling({ amplitudes, level }: Variables): Variables {
    for (const cost of this.curvature.costs) cost.solve(amplitudes);
    return { amplitudes, level: level * this.curvature.levelEase };
  }

  /** From the Gram matrix of disturbances and signals to that of e and n, weighted, plus the identity. */
  private changeBasis(): void {
    const { positive, roots } = this;
    const { values, stride } = this.matrix;
    const { signal, disturbance } = this.tangent.reception;
    const users = signal.length;
    const perSignal = mapped(signal, (value) => 1 / value);
    const perDisturbance = mapped(disturbance, (value) => 1 / value);
    for (let k = 0; k < users; k++) {
      const first = k * stride;
      const last = (positive + k) * stride;
      for (let j = 0; j <= k; j++) {
        const mirrored = (positive + j) * stride + k;
        const vv = values[first + j] * perDisturbance[k] * perDisturbance[j];
        const uv = values[last + j] * perSignal[k] * perDisturbance[j];
        const vu = values[mirrored] * perDisturbance[k] * perSignal[j];
        const uu =
          values[last + positive + j] * perSignal[k] * perSignal[j] + this.curvature.levelEase / 4;
        values[first + j] = uu - uv - vu + vv;
        values[last + j] = 2 * (vu - vv) - uu + uv;
        values[mirrored] = 2 * (uv - vv) - uu + vu;
        values[last + positive + j] = 4 * vv - 2 * (uv + vu) + uu;
      }
      for (let j = users; j < positive; j++) {
        const v = values[j * stride + k] * perDisturbance[k];
        const u = values[last + j] * perSignal[k];
        values[j * stride + k] = u - v;
        values[last + j] = 2 * v - u;
      }
    }
    for (let i = 0; i < roots.length; i++) {
      for (let j = 0; j <= i; j++) values[i * stride + j] *= roots[i] * roots[j];
      if (i < positive) values[i * stride + i] += 1;
    }
  }

  private factorBends(damping: number): boolean {
    const { values, stride } = this.matrix;
    const { values: factor, stride: users } = this.bendFactor;
    for (let k = 0; k < users; k++) {
      const row = (this.positive + k) * stride + this.positive;
      for (let j = 0; j <= k; j++) factor[k * users + j] = -values[row + j];
      factor[k * users + k] += 1 + damping;
    }
    this.damping = damping;
    return choleskyInPlace(factor, users);
  }

  private solveSmall(y: Float64Array): void {
    const { matrix, positive, bendFactor } = this;
    const bends = y.subarray(positive);
    const rowOf = (k: number): number => (positive + k) * matrix.stride;
    solveLower(matrix, positive, y);
    bends.forEach((value, k) => (bends[k] = dot(matrix.values, rowOf(k), y, 0, positive) - value));
    solveLower(bendFactor, bends.length, bends);
    solveUpper(bendFactor, bends.length, bends);
    bends.forEach((value, k) => addScaled(y, 0, -value, matrix.values, rowOf(k), positive));
    solveUpper(matrix, positive, y);
  }
}
