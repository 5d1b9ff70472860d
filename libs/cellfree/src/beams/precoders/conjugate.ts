import { isCorrelated } from '../../estimates/covariances.js';
import { addTraces } from '../../estimates/small-matrices.js';
import { estimateVariances, sourcesOf } from '../../estimates/variances.js';
import { columnSums, mapped, transposeTimes } from '../../linear-algebra.js';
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
    isCorrelated(channels.parameters)
      ? withOneCoefficient(linkMoments(channels), channels)
      : uncorrelatedStatistics(channels),
  perLink: linkMoments,
};

/** With the shapes A, h_kᴴĥ_i has the variance tr(R_k·A_i·A_iᴴ), and on a pilot the mean tr(A_kᴴA_i). */
function linkMoments(channels: Channels): LinkMoments {
  const covariances = channels.covariances();
  const { size, copies, sources, shape, estimate, error } = covariances;
  const [users, area] = [sources.length, size * size];
  // Between single antennas, σ²_mki is β_mk whatever the beam.
  const isAlike = size === 1;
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
    const beam = mapped(estimate.subarray(area * link, area * (link + 1)), (v) => v / powers[link]);
    addTraces(covariance, area * first, beam, size, varianceOf(links, link));
  }
  return links;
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
