import { mapped } from '../linear-algebra.js';
import { type LinkMoments, noiseW, type PrecoderStatistics } from '../model.js';
import { sharingUsers } from '../pilots/sharing.js';
import type { Channels } from './precoder.js';

/** Room for the moments of the served links. With `rowForEachAp`, an AP's links share their σ². */
export function emptyLinks(
  serves: Uint8Array,
  sources: Int32Array,
  rowForEachAp = false,
): LinkMoments {
  const users = sources.length;
  const sharing = sharingUsers(sources);
  const meanAt = new Int32Array(serves.length).fill(-1);
  const varianceRow = new Int32Array(serves.length).fill(-1);
  let means = 0;
  let rows = 0;
  for (let link = 0; link < serves.length; link++) {
    if (!serves[link]) continue;
    meanAt[link] = means;
    means += sharing[link % users].length;
    varianceRow[link] = rowForEachAp ? Math.floor(link / users) : rows++;
  }
  return {
    beamPower: new Float64Array(serves.length),
    sharing,
    meanAt,
    mean: new Float64Array(means),
    meanImag: new Float64Array(means),
    varianceRow,
    variance: new Float64Array(rowForEachAp ? serves.length : rows * users),
  };
}

/** A link's row of σ², to write to. */
export function varianceOf(
  { variance, varianceRow, sharing }: LinkMoments,
  link: number,
): Float64Array {
  const at = varianceRow[link] * sharing.length;
  return variance.subarray(at, at + sharing.length);
}

/** Theta and gamma where each user's local beams are scaled by one number. */
export function withOneCoefficient(
  links: LinkMoments,
  { parameters }: Channels,
): PrecoderStatistics {
  const { beamPower, sharing, meanAt, mean, meanImag, varianceRow, variance } = links;
  const { users } = parameters;
  const noise = noiseW(parameters);
  const theta = new Float64Array(beamPower.length);
  const gamma = new Float64Array(users * users);
  for (let i = 0; i < users; i++) {
    const leaks = new Float64Array(users);
    const re = new Float64Array(sharing[i].length);
    const im = new Float64Array(sharing[i].length);
    for (let link = i; link < beamPower.length; link += users) {
      if (meanAt[link] < 0) continue;
      const row = varianceRow[link] * users;
      for (let k = 0; k < users; k++) leaks[k] += beamPower[link] * variance[row + k];
      const amplitude = Math.sqrt(beamPower[link]);
      for (let j = 0; j < re.length; j++) {
        re[j] += amplitude * mean[meanAt[link] + j];
        im[j] += amplitude * meanImag[meanAt[link] + j];
      }
    }
    const coherent = mapped(re, (value, j) => value * value + im[j] * im[j]);
    const signal = coherent[sharing[i].indexOf(i)];
    sharing[i].forEach((k, j) => (leaks[k] += k === i ? 0 : coherent[j]));
    for (let k = 0; k < users; k++) gamma[k * users + i] = leaks[k] / signal;
    for (let link = i; link < theta.length; link += users)
      theta[link] = beamPower[link] / signal / noise;
  }
  return { theta, gamma };
}
