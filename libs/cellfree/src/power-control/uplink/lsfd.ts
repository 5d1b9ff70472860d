// Large-scale fading decoding: the centre adds the outputs of a user's APs, each with a weight.
// The moments are the conjugates of the uplink's, and so are these weights. No power shows that.
import { dot, mapped, zeros } from '../../linear-algebra.js';
import type { LinkStatistics } from '../../model.js';
import type { Conditions } from '../parameters.js';
import { findNeighbours } from './neighbours.js';
import type { FixedReceiver } from './receiver.js';

/** A complex number for each AP of a cluster: pairs of re and im. */
type Vector = Float64Array;

/** The weights of user k, whose links are these, up to a common factor. */
type Weigh = (k: number, links: readonly number[]) => Vector;

/** The receiver of local combiners, whose weights are formed for these watts. */
export function receiveLocally(
  statistics: LinkStatistics,
  lsfd: Conditions['lsfd'],
  watts: Float64Array,
): FixedReceiver {
  const { serves, beamPower } = statistics;
  const users = watts.length;
  if (lsfd === 'optimal')
    return decode(statistics, (k, links) => findBestWeights(statistics, k, links, watts));
  if (lsfd === 'none') {
    return decode(statistics, (_, links) => {
      const weights = zeros(2 * links.length);
      links.forEach((link, j) => (weights[2 * j] = Math.sqrt(beamPower[link])));
      return weights;
    });
  }
  const neighbours = findNeighbours(serves, users);
  return decode(statistics, (k, links) =>
    findBestWeights(
      statistics,
      k,
      links,
      mapped(watts, (own, i) => own * neighbours[k * users + i]),
    ),
  );
}

function addRow(sums: Float64Array, factor: number, rows: Float64Array, at: number): void {
  for (let i = 0; i < sums.length; i++) sums[i] += factor * rows[at + i];
}

function decode(statistics: LinkStatistics, weigh: Weigh): FixedReceiver {
  const { serves, sharing, meanAt, mean, meanImag, varianceRow, variance } = statistics;
  const users = sharing.length;
  const [signal, interference] = [zeros(users), zeros(users * users)];
  for (let k = 0; k < users; k++) {
    const links: number[] = [];
    for (let link = k; link < serves.length; link += users) if (serves[link]) links.push(link);
    const weights = weigh(k, links);
    const noise = dot(weights, 0, weights, 0, weights.length);
    const coherent = zeros(2 * sharing[k].length);
    const heard = interference.subarray(k * users, (k + 1) * users);
    for (let j = 0; j < links.length; j++) {
      const re = weights[2 * j];
      const im = weights[2 * j + 1];
      addRow(heard, (re * re + im * im) / noise, variance, varianceRow[links[j]] * users);
      for (let t = 0, at = meanAt[links[j]]; t < coherent.length; t += 2, at++) {
        coherent[t] += re * mean[at] + im * meanImag[at];
        coherent[t + 1] += re * meanImag[at] - im * mean[at];
      }
    }
    sharing[k].forEach((i, nth) => {
      const power = dot(coherent, 2 * nth, coherent, 2 * nth, 2) / noise;
      if (i === k) signal[k] = power;
      else heard[i] += power;
    });
  }
  return { signal, interference };
}

/**
 * (D + U·Uᴴ)⁻¹·μ_k, where the diagonal D has the noise and the variances, and U a column √q_i·μ_i for
 * each other user of the pilot. With every row over √D, that is the part of [μ_k; 0] outside the
 * span of [U; I]. Gram-Schmidt finds it without the cancellation of Woodbury's identity.
 */
function findBestWeights(
  { sharing, meanAt, mean, meanImag, varianceRow, variance }: LinkStatistics,
  k: number,
  links: readonly number[],
  watts: Float64Array,
): Vector {
  const users = watts.length;
  const sharers = sharing[k];
  const scales = zeros(links.length);
  for (let j = 0; j < links.length; j++)
    scales[j] = 1 / Math.sqrt(1 + dot(variance, varianceRow[links[j]] * users, watts, 0, users));
  const basis: Vector[] = [];
  function findRest(nth: number, factor: number, isOther: boolean): Vector {
    const column = zeros(2 * (links.length + sharers.length));
    for (let j = 0; j < links.length; j++) {
      column[2 * j] = factor * scales[j] * mean[meanAt[links[j]] + nth];
      column[2 * j + 1] = factor * scales[j] * meanImag[meanAt[links[j]] + nth];
    }
    if (isOther) column[2 * (links.length + nth)] = 1;
    for (const unit of basis) removePart(column, unit);
    return column;
  }
  sharers.forEach((i, nth) => {
    if (i === k || watts[i] === 0) return;
    const rest = findRest(nth, Math.sqrt(watts[i]), true);
    const length = Math.sqrt(dot(rest, 0, rest, 0, rest.length));
    for (let t = 0; t < rest.length; t++) rest[t] /= length;
    basis.push(rest);
  });
  const own = findRest(sharers.indexOf(k), 1, false);
  return mapped(own.subarray(0, 2 * links.length), (value, t) => value * scales[t >> 1]);
}

/** x −= unit·(unitᴴ·x). */
function removePart(x: Vector, unit: Vector): void {
  let re = 0;
  let im = 0;
  for (let t = 0; t < x.length; t += 2) {
    re += unit[t] * x[t] + unit[t + 1] * x[t + 1];
    im += unit[t] * x[t + 1] - unit[t + 1] * x[t];
  }
  for (let t = 0; t < x.length; t += 2) {
    x[t] -= re * unit[t] - im * unit[t + 1];
    x[t + 1] -= re * unit[t + 1] + im * unit[t];
  }
}
