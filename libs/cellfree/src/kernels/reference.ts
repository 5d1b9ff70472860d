import { createRequire } from 'node:module';
import type * as MlMatrix from 'ml-matrix';
import { complexNormal, LANES, loadLane, storeLane } from '../random/fading.js';
import type { Stream } from '../random/stream.js';
import { type Kernel, type KernelTask, ROUNDOFF } from './kernel.js';
import { referenceBeams } from './reference-beams.js';

/** A unit column with less than this outside the span of the others is rounding noise. */
const LEAST_RESIDUAL = 1e-13;

/** One realization at a time, in double precision: the kernel that the others are checked against. */
export function loadReference(): Kernel {
  const mlMatrix = createRequire(import.meta.url)('ml-matrix') as typeof MlMatrix;
  const { Matrix, QrDecomposition, inverse } = mlMatrix;

  /** The complex Ĝ = X + iY as the real matrix [X −Y; Y X], which multiplies in the same way. */
  function drawChannel({ deviations, users, pilots }: KernelTask, stream: Stream): MlMatrix.Matrix {
    const rows = deviations.length / users;
    const channel = new Matrix(2 * rows, 2 * users);
    for (let row = 0; row < rows; row++) {
      const normals = Array.from({ length: pilots }, () => complexNormal(stream));
      for (let k = 0; k < users; k++) {
        const [re, im] = normals[k % pilots].map((part) => part * deviations[row * users + k]);
        channel.set(row, k, re).set(row, users + k, -im);
        channel.set(rows + row, k, im).set(rows + row, users + k, re);
      }
    }
    return channel;
  }

  /** With G = QR, G(GᵀG)⁻¹ = QR⁻ᵀ, which does not square the condition number. */
  function precoder(channel: MlMatrix.Matrix): MlMatrix.Matrix {
    const { orthogonalMatrix: q, upperTriangularMatrix: r } = new QrDecomposition(channel);
    const fullRank = r.diag().every((pivot) => Math.abs(pivot) > LEAST_RESIDUAL);
    return fullRank ? q.mmul(inverse(r).transpose()) : channel.fill(NaN);
  }

  return {
    roundoff: ROUNDOFF.double,
    accumulateBeams: referenceBeams(mlMatrix, precoder),
    accumulate(task, totals) {
      const { users, lanes } = task;
      const rows = totals.length / users;
      for (let realization = 0; realization < task.realizations; realization++) {
        const stream = loadLane(lanes, realization % LANES);
        const b = precoder(drawChannel(task, stream));
        storeLane(lanes, realization % LANES, stream);
        for (let row = 0; row < rows; row++) {
          for (let k = 0; k < users; k++) {
            const [re, im] = [b.get(row, k), b.get(rows + row, k)];
            totals[row * users + k] += re * re + im * im;
          }
        }
      }
    },
  };
}
