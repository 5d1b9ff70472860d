import { cosPi, log, sinPi } from '../elementary.js';
import { type DropKey, Stream } from '../random/stream.js';
import type { Covariances } from './covariances.js';

/** Fills pairs of re and im with CN(0, 1), by Marsaglia's polar method. */
function drawNormals(stream: Stream, out: Float64Array): void {
  for (let at = 0; at < out.length;) {
    const x = 2 * stream.uniform() - 1;
    const y = 2 * stream.uniform() - 1;
    const square = x * x + y * y;
    if (square >= 1) continue;
    const scale = Math.sqrt(-log(square) / square);
    out[at++] = scale * x;
    out[at++] = scale * y;
  }
}

/** Adds AP m's line of sight to its N×K estimates, each user's at a phase of its own. */
function addLineOfSight(
  { size, copies, sources: { length: users } }: Covariances,
  direct: Float64Array,
  stream: Stream,
  m: number,
  out: Float64Array,
): void {
  const antennas = size * copies;
  for (let k = 0, from = 2 * antennas * users * m; k < users; k++) {
    const halfTurns = 2 * stream.uniform();
    const [cos, sin] = [cosPi(halfTurns), sinPi(halfTurns)];
    for (let n = 0, to = 2 * k; n < antennas; n++, from += 2, to += 2 * users) {
      out[to] += cos * direct[from] - sin * direct[from + 1];
      out[to + 1] += cos * direct[from + 1] + sin * direct[from];
    }
  }
}

/**
 * Gives a function that writes AP m's next realization of its N×K complex estimates at `at`. Each
 * AP has a stream of its own, so the draws do not depend on how they are batched.
 */
export function makeEstimateDrawer(
  covariances: Covariances,
  key: DropKey,
): (m: number, out: Float64Array, at: number) => void {
  const { size, copies, sources, shape, direct } = covariances;
  const users = sources.length;
  const normals = new Float64Array(2 * size * (Math.max(...sources) + 1));
  const streams: Stream[] = [];
  return (m, out, at) => {
    const stream = (streams[m] ??= Stream.of(key, 'estimates', m));
    for (let copy = 0; copy < copies; copy++) {
      drawNormals(stream, normals);
      let entry = 2 * size * size * m * users;
      for (let k = 0; k < users; k++) {
        const first = 2 * size * sources[k];
        for (let a = 0; a < size; a++) {
          let re = 0;
          let im = 0;
          for (let z = first; z < first + 2 * size; z += 2, entry += 2) {
            re += shape[entry] * normals[z] - shape[entry + 1] * normals[z + 1];
            im += shape[entry] * normals[z + 1] + shape[entry + 1] * normals[z];
          }
          const to = at + 2 * ((copy * size + a) * users + k);
          out[to] = re;
          out[to + 1] = im;
        }
      }
    }
    if (direct) addLineOfSight(covariances, direct, stream, m, out.subarray(at));
  };
}
