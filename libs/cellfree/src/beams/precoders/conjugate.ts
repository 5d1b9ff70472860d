import { type Covariances, isCorrelated } from '../../estimates/covariances.js';
import { hasLineOfSight } from '../../estimates/line-of-sight.js';
import { addTraces, packSquare } from '../../estimates/small-matrices.js';
import { estimateVariances, sourcesOf } from '../../estimates/variances.js';
import { columnSums, dot, mapped, transposeTimes, zeros } from '../../linear-algebra.js';
import type { LinkMoments, PrecoderStatistics } from '../../model.js';
import { sharingUsers } from '../../pilots/sharing.js';
import { emptyLinks, varianceOf, withOneCoefficient } from '../links.js';
import type { Channels, Precoder } from '../precoder.js';
import { estimatePowers } from '../sampling.js';

/** Conjugate beamforming, v = ĥ, in closed form. */
export const conjugate: Precoder = {
  isRegularised: false,
  isSampled: false,
  defaultCoefficients: 'per-user',
  kernelWork: () => 0,
  perUser: (channels) =>
    isCorrelated(channels.parameters) || hasLineOfSight(channels.parameters)
      ? withOneCoefficient(linkMoments(channels), channels)
      : uncorrelatedStatistics(channels),
  perLink: linkMoments,
};

/** With the shapes A, h_kᴴĥ_i has the variance tr(R_k·A_i·A_iᴴ), and on a pilot the mean tr(A_kᴴA_i). */
function linkMoments(channels: Channels): LinkMoments {
  const covariances = channels.covariances();
  const { size, copies, sources, shape, estimate, error, direct } = covariances;
  const [users, area] = [sources.length, size * size];
  // Between single antennas, σ²_mki is β_mk whatever the beam.
  const isAlike = size === 1 && !direct;
  const links = emptyLinks(channels.serves, sources, isAlike);
  const covariance = mapped(estimate, (value, t) => value + error[t]);
  if (isAlike) links.variance.set(covariance);
  const powers = estimatePowers(covariances);

  for (let link = 0; link < powers.length; link++) {
    if (!channels.serves[link] || powers[link] === 0) continue;
    const first = link - (link % users);
    const sharers = links.sharing[link % users];
    const scale = copies / Math.sqrt(powers[link]);
    links.beamPower[link] = powers[link];
    for (let j = 0; j < sharers.length; j++) {
      let re = 0;
      let im = 0;
      for (let t = 0; t < 2 * area; t += 2) {
        const other = 2 * area * (first + sharers[j]) + t;
        const own = 2 * area * link + t;
        re += shape[other] * shape[own] + shape[other + 1] * shape[own + 1];
        im += shape[other] * shape[own + 1] - shape[other + 1] * shape[own];
      }
      links.mean[links.meanAt[link] + j] = scale * re;
      links.meanImag[links.meanAt[link] + j] = scale * im;
    }
    if (isAlike) continue;
    const beam = mapped(
      estimate.subarray(area * link, area * (link + 1)),
      (v) => (copies * v) / powers[link],
    );
    addTraces(covariance, area * first, beam, size, varianceOf(links, link));
  }
  if (direct) addLineOfSight(links, covariances, direct, covariance);
  return links;
}

/** Packed for each link: h̄·h̄ᴴ, summed over the blocks of its AP. */
function packDirect({ size, copies, error }: Covariances, direct: Float64Array): Float64Array {
  const area = size * size;
  const outers = new Float64Array(error.length);
  const [column, outer] = [zeros(2 * area), zeros(area)];
  for (let block = 0; 2 * size * block < direct.length; block++) {
    for (let a = 0; a < size; a++) {
      column[2 * a * size] = direct[2 * (block * size + a)];
      column[2 * a * size + 1] = direct[2 * (block * size + a) + 1];
    }
    packSquare(column, 0, size, outer, 0);
    for (let t = 0; t < area; t++) outers[Math.floor(block / copies) * area + t] += outer[t];
  }
  return outers;
}

/**
 * With L = h̄·h̄ᴴ and B = E ĥ′·ĥ′ᴴ, the variance also has tr(R′_k·L_i) + tr(L_k·B_i) + tr(L_k·L_i).
 * At the beam's own user the last term does not vary, and its root joins the mean.
 */
function addLineOfSight(
  links: LinkMoments,
  covariances: Covariances,
  direct: Float64Array,
  scattered: Float64Array,
): void {
  const { size, copies, sources, estimate } = covariances;
  const [users, area, length] = [sources.length, size * size, 2 * size * copies];
  const outers = packDirect(covariances, direct);
  links.beamPower.forEach((power, link) => {
    if (power === 0) return;
    const i = link % users;
    const [first, own, variance] = [link - i, link * length, varianceOf(links, link)];
    const ofBeam = (packed: Float64Array): Float64Array =>
      mapped(packed.subarray(area * link, area * (link + 1)), (value) => value / power);
    addTraces(scattered, area * first, ofBeam(outers), size, variance);
    addTraces(outers, area * first, ofBeam(estimate), size, variance);
    for (let k = 0, other = first * length; k < users; k++, other += length) {
      const re = dot(direct, other, direct, own, length);
      let im = 0;
      for (let t = 0; t < length; t += 2)
        im += direct[other + t] * direct[own + t + 1] - direct[other + t + 1] * direct[own + t];
      if (k === i)
        links.mean[links.meanAt[link] + links.sharing[i].indexOf(i)] += re / Math.sqrt(power);
      else variance[k] += (re * re + im * im) / power;
    }
  });
}

function uncorrelatedStatistics(channels: Channels): PrecoderStatistics {
  const { gain, serves, parameters } = channels;
  const { users, antennas } = parameters;
  const { estimate } = estimateVariances(channels, parameters);
  const beam = mapped(estimate, (value, link) => value * serves[link]);
  const total = columnSums(beam, users);
  const theta = mapped(
    beam,
    (value, link) => value / total[link % users] / (antennas * total[link % users]),
  );
  const gamma = transposeTimes(gain, theta, users);

  // A beam also adds up coherently at the other users of its pilot.
  sharingUsers(sourcesOf(channels.pilots, parameters)).forEach((sharers, k) => {
    for (const i of sharers) {
      if (i === k) continue;
      let overlap = 0;
      for (let row = 0; row < estimate.length; row += users) {
        overlap += Math.sqrt(estimate[row + k] * beam[row + i]) / total[i];
      }
      gamma[k * users + i] += overlap * overlap;
    }
  });
  return { theta, gamma };
}
