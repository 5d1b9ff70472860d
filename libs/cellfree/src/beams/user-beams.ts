import { makeEstimateDrawer } from '../estimates/draw.js';
import { type LinkMoments, noiseW, type PrecoderStatistics } from '../model.js';
import { BeamSums } from './beam-sums.js';
import { indicesWhere } from './groups.js';
import { emptyLinks, varianceOf, withOneCoefficient } from './links.js';
import type { Channels, FormBeams, Precoder } from './precoder.js';
import { sumNoise } from './sampling.js';

/** The estimates in a batch: 8 MB. Seeds follow the batches, so this must not change. */
const BATCH_ENTRIES = 1 << 19;

/** Hands the estimates of one AP, or of all, to the user's function, and adds up what its beams do. */
function sample(
  channels: Channels,
  draw: ReturnType<typeof makeEstimateDrawer>,
  sums: readonly BeamSums[],
  ap?: number,
): void {
  const { aps, antennas, users, realizations: total } = channels.parameters;
  const formBeams = channels.formBeams as FormBeams;
  const rows = ap === undefined ? aps : 1;
  const apLength = 2 * antennas * users;
  const most = Math.min(total, Math.ceil(BATCH_ENTRIES / (rows * antennas * users)));
  const room = new Float64Array(most * rows * apLength);
  for (let done = 0; done < total; done += most) {
    const realizations = Math.min(most, total - done);
    const estimates = room.subarray(0, realizations * rows * apLength);
    for (let row = 0; row < realizations * rows; row++)
      draw(ap ?? row % aps, estimates, row * apLength);
    const beams = formBeams({
      estimates,
      realizations,
      number: done / most,
      ap,
      combinerWatts: channels.combinerWatts,
    });
    for (let at = 0; at < estimates.length; at += rows * apLength)
      for (const each of sums) each.add(estimates, beams, at, ap === undefined ? apLength : 0);
  }
}

function measureCentralised(channels: Channels): PrecoderStatistics {
  const { parameters, serves, fading } = channels;
  const { aps, users, realizations } = parameters;
  const covariances = channels.covariances();
  const { sentWatts } = channels;
  const senders = sentWatts && {
    sentWatts,
    noises: Array.from({ length: aps }, (_, m) => sumNoise(covariances, m, sentWatts)),
  };
  const sums = Array.from(
    { length: users },
    (_, i) =>
      new BeamSums(
        covariances,
        i,
        indicesWhere(aps, (m) => serves[m * users + i] === 1),
        senders,
      ),
  );
  sample(channels, makeEstimateDrawer(covariances, fading.key), sums);

  const noise = noiseW(parameters);
  const theta = new Float64Array(aps * users);
  const gamma = new Float64Array(users * users);
  sums.forEach((beam, i) => {
    const powers = beam.finish(realizations);
    const signal = beam.coherent(i);
    beam.aps.forEach((m, j) => (theta[m * users + i] = powers[j] / signal / noise));
    for (let k = 0; k < users; k++)
      gamma[k * users + i] = (k === i ? beam.variance(k) : beam.squares[k]) / signal;
  });
  return { theta, gamma, ergodicNats: senders && Float64Array.from(sums, ({ nats }) => nats) };
}

function measureLocal(channels: Channels): LinkMoments {
  const { parameters, serves, fading } = channels;
  const { aps, users, realizations } = parameters;
  const covariances = channels.covariances();
  const draw = makeEstimateDrawer(covariances, fading.key);
  // A beam of any form may have a mean at any user, as if all shared one pilot.
  const links = emptyLinks(serves, new Int32Array(users));
  for (let m = 0; m < aps; m++) {
    const served = indicesWhere(users, (k) => serves[m * users + k] === 1);
    const sums = served.map((i) => new BeamSums(covariances, i, [m]));
    if (sums.length > 0) sample(channels, draw, sums, m);
    for (const beam of sums)
      putMoments(beam, beam.finish(realizations)[0], links, m * users + beam.user);
  }
  return links;
}

/** Scales a beam to unit mean power, and turns it so that its mean at its own user is real. */
function putMoments(beam: BeamSums, power: number, links: LinkMoments, link: number): void {
  if (power === 0) return;
  const { gains, user } = beam;
  const length = Math.sqrt(beam.coherent(user));
  const [cos, sin] = length > 0 ? [gains[2 * user] / length, gains[2 * user + 1] / length] : [1, 0];
  const scale = 1 / Math.sqrt(power);
  const variance = varianceOf(links, link);
  links.beamPower[link] = power;
  for (let k = 0, at = links.meanAt[link]; k < variance.length; k++, at++) {
    links.mean[at] = scale * (gains[2 * k] * cos + gains[2 * k + 1] * sin);
    links.meanImag[at] = k === user ? 0 : scale * (gains[2 * k + 1] * cos - gains[2 * k] * sin);
    variance[k] = beam.variance(k) / power;
  }
}

const ANY_FILE = {
  isRegularised: true,
  isSampled: true,
  // As much as a kernel does in that time.
  kernelWork: ({ realizations, aps, antennas, users }) =>
    realizations * aps * antennas * users * 5000,
} satisfies Partial<Precoder>;

/** A user's file as a precoder, for each kind of `processing`. */
export const USER_PRECODERS: Readonly<Record<'centralised' | 'local', Precoder>> = {
  centralised: { ...ANY_FILE, defaultCoefficients: 'per-user', perUser: measureCentralised },
  local: {
    ...ANY_FILE,
    defaultCoefficients: 'per-link',
    perUser: (channels) => withOneCoefficient(measureLocal(channels), channels),
    perLink: measureLocal,
  },
};
