import { clusterTraits } from '../clusters/rules.js';
import type { Covariances } from '../estimates/covariances.js';
import {
  addTraces,
  cholesky,
  invertLower,
  setIdentity,
  trace,
  transformBy,
} from '../estimates/small-matrices.js';
import { type BeamTask, OWN_SUMS, recordLength, ROLE } from '../kernels/beam-task.js';
import { mapped, zeros } from '../linear-algebra.js';
import type { LinkMoments } from '../model.js';
import { fadingLanes } from '../random/fading.js';
import { type Suppresses, indicesWhere } from './groups.js';
import { emptyLinks, varianceOf, withOneCoefficient } from './links.js';
import type { ChannelParameters, Channels, Precoder } from './precoder.js';
import {
  addErrors,
  emptyLineOfSight,
  estimatePowers,
  putDirect,
  meanRecords,
  ownVariance,
  putShapes,
  sumOuters,
} from './sampling.js';

/** A user with less weight than this changes no beam, and the square of this fits a float. */
const LEAST_WEIGHT = 1e-15;

/** v_mk = (Σ_i q_i·(ĥ_mi·ĥ_miᴴ + C_mi) + I)⁻¹·ĥ_mk, at each AP alone. */
export function localPrecoder(suppresses: Suppresses): Precoder {
  return {
    isRegularised: true,
    isSampled: true,
    defaultCoefficients: 'per-link',
    kernelWork(parameters) {
      const { aps, users, pilotSymbols, clusters, realizations } = parameters;
      const share = clusterTraits(clusters).usualShare(users, pilotSymbols);
      return realizations * aps * apWork(parameters, share * users);
    },
    roundingShare: ({ roundoff }) => roundoff * roundoff,
    perUser: (channels) => withOneCoefficient(localMoments(channels, suppresses), channels),
    perLink: (channels) => localMoments(channels, suppresses),
  };
}

/** Multiplications in a realization at one AP. */
function apWork({ antennas, users }: ChannelParameters, beams: number): number {
  const factor = antennas * antennas * (6 * users + antennas);
  return 30 * antennas * users + factor + 7 * antennas * beams * (users + antennas);
}

/** One AP's task, whose beams are those of the model over `scale` and their user's √power. */
interface ApTask {
  readonly task: BeamTask;
  readonly scale: number;
  /** The inverse of each of its matrices. */
  readonly whitener: Float64Array;
}

function localMoments(channels: Channels, suppresses: Suppresses): LinkMoments {
  const { parameters, serves, fading } = channels;
  const { aps, users } = parameters;
  const covariances = channels.covariances();
  const links = emptyLinks(serves, covariances.sources);
  const linkPowers = estimatePowers(covariances);
  const taskAt = taskMaker(channels, covariances, suppresses);
  const lengthOf = (i: number): number =>
    recordLength(users, covariances.copies, covariances.size, links.sharing[i].length);

  for (let m = 0; m < aps; m++) {
    const powers = linkPowers.subarray(m * users, (m + 1) * users);
    // A blocked link has no beam, and its moments stay 0.
    const beams = indicesWhere(users, (k) => serves[m * users + k] === 1 && powers[k] > 0);
    if (beams.length === 0) continue;
    const { task, scale, whitener } = taskAt(m, beams, powers);
    const length = beams.reduce((sum, i) => sum + lengthOf(i), 0);
    const records = meanRecords(fading.kernel, task, length, apWork(parameters, beams.length));
    let at = 0;
    for (const i of beams) {
      const power = putMoments(records, at, powers, whitener, covariances, links, m * users + i);
      links.beamPower[m * users + i] = power * scale * scale * powers[i];
      at += lengthOf(i);
    }
  }
  return links;
}

/** Turns the record at `at` into μ and σ² of a link. Returns the mean power of the record's beam. */
function putMoments(
  records: Float64Array,
  at: number,
  powers: Float64Array,
  whitener: Float64Array,
  { size, copies, error }: Covariances,
  links: LinkMoments,
  link: number,
): number {
  const users = powers.length;
  const i = link % users;
  const outer = zeros(size * size);
  sumOuters(records, at + OWN_SUMS + users, copies, outer);
  transformBy(whitener, 0, size, outer);
  const power = trace(outer, 0, size);

  const variance = varianceOf(links, link);
  for (let k = 0; k < users; k++) variance[k] = powers[k] * records[at + OWN_SUMS + k];
  const sharers = links.sharing[i];
  const means = at + recordLength(users, copies, size);
  for (let j = 0; j < sharers.length; j++) {
    const k = sharers[j];
    const re = records[means + 2 * j];
    const im = k === i ? 0 : records[means + 2 * j + 1];
    links.mean[links.meanAt[link] + j] = re * Math.sqrt(powers[k] / power);
    links.meanImag[links.meanAt[link] + j] = im * Math.sqrt(powers[k] / power);
    variance[k] = Math.max(0, variance[k] - powers[k] * (re * re + im * im));
  }
  variance[i] = powers[i] * ownVariance(records, at);
  addTraces(error, (link - i) * outer.length, outer, size, variance);
  for (let k = 0; k < users; k++) variance[k] /= power;
  return power;
}

/** The APs take turns at the same lanes, and at the same arrays. */
function taskMaker(
  { parameters, fading, combinerWatts }: Channels,
  covariances: Covariances,
  suppresses: Suppresses,
): (m: number, beams: readonly number[], powers: Float64Array) => ApTask {
  const { users, antennas, realizations } = parameters;
  const { size, copies, sources } = covariances;
  const everyone = indicesWhere(users, () => true);
  const packed = new Float64Array(size * size);
  const lower = new Float64Array(2 * size * size);
  const whitener = new Float64Array(2 * size * size);
  const task: BeamTask = {
    isLocal: true,
    size,
    sources,
    shapes: new Float64Array(2 * antennas * size * users),
    roles: new Uint8Array(users),
    clusters: new Uint8Array(copies).fill(1),
    matrices: new Float64Array(2 * antennas * size),
    weights: new Float64Array(users),
    targets: new Float64Array(users),
    lineOfSight: emptyLineOfSight(covariances, 1),
    realizations,
    lanes: fadingLanes(fading.key),
  };

  return (m, beams, powers) => {
    const suppressed = suppresses === 'all' ? everyone : beams;
    task.roles.fill(suppresses === 'all' ? ROLE.suppressed : ROLE.other);
    for (const k of beams) task.roles[k] = ROLE.beam;
    const norms = mapped(powers, Math.sqrt);
    putShapes(covariances, m, norms, task.shapes, 0);
    putDirect(covariances, m, norms, task.lineOfSight, 0);

    setIdentity(packed, size);
    addErrors(covariances, m, suppressed, combinerWatts, packed);
    cholesky(packed, size, 1, lower);
    // The eigenvalues lie between 1 and the trace. Centred on 1, their squares fit a float.
    const ownTrace = copies * trace(packed, 0, size);
    const scale =
      1 / Math.sqrt(suppressed.reduce((sum, k) => sum + combinerWatts[k] * powers[k], ownTrace));
    for (let t = 0; t < task.matrices.length; t++)
      task.matrices[t] = Math.sqrt(scale) * lower[t % lower.length];
    invertLower(task.matrices, size, whitener, 0);
    for (let k = 0; k < users; k++) {
      task.weights[k] = Math.max(Math.sqrt(scale * combinerWatts[k] * powers[k]), LEAST_WEIGHT);
      task.targets[k] = 1 / (task.weights[k] * task.weights[k]);
    }
    return { task, scale, whitener };
  };
}
