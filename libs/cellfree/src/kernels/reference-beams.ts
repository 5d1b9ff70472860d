import type * as MlMatrix from 'ml-matrix';
import { log1p } from '../elementary.js';
import { complexNormal, LANES, loadLane, storeLane } from '../random/fading.js';
import type { Stream } from '../random/stream.js';
import { type BeamTask, ROLE } from './beam-task.js';

type Matrix = MlMatrix.Matrix;

const indicesOf = (values: Uint8Array, least: number): number[] =>
  [...values.keys()].filter((index) => values[index] >= least);

/**
 * The beams of BeamTask, one realization at a time. Each entry x + iy of a complex matrix is the
 * real block [x −y; y x], which multiplies in the same way, and whose transpose is its conjugate.
 * `pseudoinverse` gives G(GᵀG)⁻¹.
 */
export function referenceBeams(
  { Matrix }: typeof MlMatrix,
  pseudoinverse: (matrix: Matrix) => Matrix,
): (task: BeamTask, totals: Float64Array) => void {
  const pairs = (indices: number[]): number[] => indices.flatMap((i) => [2 * i, 2 * i + 1]);
  const upTo = (length: number): number[] => Array.from({ length }, (_, i) => i);
  const columns = (matrix: Matrix, users: number[]): Matrix => matrix.subMatrixColumn(pairs(users));
  const stack = (parts: Matrix[]): Matrix => new Matrix(parts.flatMap((part) => part.to2DArray()));
  const diagonal = (values: number[]): Matrix => Matrix.diag(values.flatMap((v) => [v, v]));

  function complexMatrix(
    values: ArrayLike<number>,
    at: number,
    rows: number,
    width = rows,
  ): Matrix {
    const matrix = new Matrix(2 * rows, 2 * width);
    for (let a = 0; a < 2 * rows; a += 2) {
      for (let b = 0; b < 2 * width; b += 2) {
        const [re, im] = [values[at++], values[at++]];
        matrix.set(a, b, re).set(a, b + 1, -im);
        matrix.set(a + 1, b, im).set(a + 1, b + 1, re);
      }
    }
    return matrix;
  }

  /** Householder's QR keeps the precision of a short row only if the longer ones come before it. */
  function sortedPseudoinverse(matrix: Matrix): Matrix {
    const lengths = upTo(matrix.rows).map((row) => matrix.getRowVector(row).norm());
    const order = upTo(matrix.rows).sort((a, b) => lengths[b] - lengths[a]);
    const sorted = pseudoinverse(matrix.subMatrixRow(order));
    return sorted.subMatrixRow(upTo(matrix.rows).map((row) => order.indexOf(row)));
  }

  /** For each block, its antennas × users estimates. */
  function drawEstimates({ size, sources, shapes }: BeamTask, stream: Stream): Matrix[] {
    const area = 2 * size * size;
    return upTo(shapes.length / area / sources.length).map((block) => {
      const normals = upTo(Math.max(...sources) + 1).map(() =>
        upTo(size).flatMap(() => complexNormal(stream)),
      );
      const estimates = new Matrix(2 * size, 2 * sources.length);
      sources.forEach((source, k) => {
        const shape = complexMatrix(shapes, (block * sources.length + k) * area, size);
        estimates.setSubMatrix(shape.mmul(complexMatrix(normals[source], 0, size, 1)), 0, 2 * k);
      });
      return estimates;
    });
  }

  function addLineOfSight(
    { size, sources, lineOfSight }: BeamTask,
    stream: Stream,
    all: Matrix[],
  ): void {
    if (!lineOfSight) return;
    const { direct, blocksPerAp } = lineOfSight;
    const users = upTo(sources.length);
    const phases = upTo(all.length / blocksPerAp).map(() =>
      users.map(() => {
        const [re, im] = complexNormal(stream);
        return complexMatrix([re, im], 0, 1).div(Math.sqrt(re * re + im * im));
      }),
    );
    all.forEach((estimates, block) => {
      for (const k of users) {
        const vector = complexMatrix(direct, 2 * size * (block * users.length + k), size, 1);
        const turned = vector.mmul(phases[Math.floor(block / blocksPerAp)][k]);
        estimates.setSubMatrix(columns(estimates, [k]).add(turned), 0, 2 * k);
      }
    });
  }

  /** Both give v and u, with one column for each suppressed user. */
  type Routine = (
    task: BeamTask,
    estimates: Matrix,
    fixed: Matrix,
    suppressed: number[],
  ) => Matrix[];

  /** The ridge is a diagonal matrix stacked under W. */
  const centralised: Routine = ({ weights, targets }, estimates, fixed, suppressed) => {
    const ridge = diagonal(suppressed.map((k) => Math.sqrt(weights[k])));
    const u = sortedPseudoinverse(stack([fixed.mmul(columns(estimates, suppressed)), ridge]))
      .subMatrixRow(upTo(estimates.rows))
      .mmul(diagonal(suppressed.map((k) => targets[k])));
    return [fixed.transpose().mmul(u), u];
  };

  const local: Routine = ({ weights }, estimates, fixed, suppressed) => {
    const weighted = columns(estimates, suppressed).mmul(
      diagonal(suppressed.map((k) => weights[k])),
    );
    const v = sortedPseudoinverse(stack([weighted.transpose(), fixed.transpose()]))
      .subMatrixRow(upTo(weighted.columns))
      .transpose()
      .mmul(diagonal(suppressed.map((k) => 1 / weights[k])));
    return [v, fixed.transpose().mmul(v)];
  };

  function fixedMatrix(
    matrices: Float64Array,
    size: number,
    first: number,
    blocks: number,
  ): Matrix {
    const fixed = new Matrix(2 * size * blocks, 2 * size * blocks);
    for (let i = 0; i < blocks; i++) {
      const block = complexMatrix(matrices, 2 * size * size * (first + i), size);
      fixed.setSubMatrix(block, 2 * size * i, 2 * size * i);
    }
    return fixed;
  }

  /** The record of user i's beam. Both lists hold pairs of real and imaginary parts. */
  function record(task: BeamTask, i: number, u: number[], gains: number[]): number[] {
    const { size, sources } = task;
    const [own, short] = [gains[2 * i], task.targets[i] - gains[2 * i]];
    const entry = (list: number[], index: number): number[] => list.slice(2 * index, 2 * index + 2);
    const outer = upTo((u.length / 2) * size).map((index) => {
      const row = Math.floor(index / size);
      const column = row - (row % size) + (index % size);
      const [[aRe, aIm], [bRe, bIm]] = [entry(u, row), entry(u, column)];
      return row >= column ? aRe * bRe + aIm * bIm : bIm * aRe - bRe * aIm;
    });
    const users = upTo(sources.length);
    const sharing = task.isLocal ? users.filter((k) => sources[k] === sources[i]) : [];
    return [
      ...[own, own * own, short, short * short],
      ...users.map((k) => entry(gains, k).reduce((sum, part) => sum + part * part, 0)),
      ...outer,
      ...sharing.flatMap((k) => entry(gains, k)),
    ];
  }

  /** ln(1 + SINR) of user i, from its beam's gains and its Gᴴu. */
  function ergodicNats(sent: Float64Array, i: number, gains: number[], noise: number[]): number {
    const heard = Array.from(
      sent,
      (watts, k) => watts * (gains[2 * k] * gains[2 * k] + gains[2 * k + 1] * gains[2 * k + 1]),
    );
    const terms = [...heard.toSpliced(i, 1), ...noise.map((part) => part * part)];
    return log1p(heard[i] / terms.reduce((sum, term) => sum + term));
  }

  function addRealization(task: BeamTask, all: Matrix[], totals: Float64Array): void {
    const { size, ergodic } = task;
    const users = task.sources.length;
    let [at, firstMatrix] = [0, 0];
    for (let group = 0; group * users < task.roles.length; group++) {
      const roles = task.roles.subarray(group * users, (group + 1) * users);
      const cluster = task.clusters.subarray(group * all.length, (group + 1) * all.length);
      const blocks = indicesOf(cluster, 1).map((block) => all[block]);
      const [suppressed, estimates] = [indicesOf(roles, ROLE.suppressed), stack(blocks)];
      const fixed = fixedMatrix(task.matrices, size, firstMatrix, blocks.length);
      const [v, u] = (task.isLocal ? local : centralised)(task, estimates, fixed, suppressed);
      const noise =
        ergodic &&
        fixedMatrix(ergodic.noiseFactors, size, firstMatrix, blocks.length).transpose().mmul(u);
      firstMatrix += blocks.length;
      const gains = estimates.transpose().mmul(v);
      for (const i of indicesOf(roles, ROLE.beam)) {
        const column = 2 * suppressed.indexOf(i);
        const values = record(task, i, u.getColumn(column), gains.getColumn(column));
        if (ergodic && noise)
          values.push(
            ergodicNats(ergodic.sent, i, gains.getColumn(column), noise.getColumn(column)),
          );
        for (const value of values) totals[at++] += value;
      }
    }
  }

  return (task, totals) => {
    const drawn = LANES * Math.ceil(task.realizations / LANES);
    for (let realization = 0; realization < drawn; realization++) {
      const stream = loadLane(task.lanes, realization % LANES);
      const estimates = drawEstimates(task, stream);
      addLineOfSight(task, stream, estimates);
      storeLane(task.lanes, realization % LANES, stream);
      if (realization < task.realizations) addRealization(task, estimates, totals);
    }
  };
}
