import { clusterTraits } from '../clusters/rules.js';
import type { Covariances } from '../estimates/covariances.js';
import {
  addTraces,
  cholesky,
  invertLower,
  multiplyLowers,
  setIdentity,
  trace,
  transformBy,
} from '../estimates/small-matrices.js';
import { type BeamTask, OWN_SUMS, recordLength, ROLE } from '../kernels/beam-task.js';
import { columnSums, dot, mapped, zeros } from '../linear-algebra.js';
import { noiseW, type PrecoderStatistics } from '../model.js';
import { fadingLanes } from '../random/fading.js';
import { type Group, groupByCluster, type Suppresses } from './groups.js';
import type { ChannelParameters, Channels, Precoder } from './precoder.js';
import {
  addErrors,
  emptyLineOfSight,
  estimatePowers,
  putDirect,
  meanRecords,
  ownVariance,
  putShapes,
  sumNoise,
  sumOuters,
} from './sampling.js';

/** The terms of v_k = (Σ_i q_i·(ĥ_i·ĥ_iᴴ + C_i) + I)⁻¹·ĥ_k, over the antennas of k's cluster. */
export interface Recipe {
  readonly suppresses: Suppresses;
  /** Whether C is there. */
  readonly hasErrors: boolean;
  /** Whether I is there. */
  readonly isRegularised: boolean;
}

/** Beside columns of unit power, a ridge beyond these acts as they do, and they fit a float. */
const LEAST_RIDGE = 1e-24;
const MOST_RIDGE = 1e15;

export function centralisedPrecoder(recipe: Recipe): Precoder {
  return {
    isRegularised: recipe.isRegularised,
    isSampled: true,
    defaultCoefficients: 'per-user',
    kernelWork: (parameters) => parameters.realizations * usualWork(parameters),
    perUser: (channels) => centralisedStatistics(channels, recipe),
  };
}

/** Multiplications in a realization: the Gram matrix, its factor, and the beams. */
function groupWork(rows: number, suppressed: number, beams: number, users: number): number {
  return (
    suppressed * suppressed * (2 * rows + suppressed + 6 * beams) + 6 * rows * users * (beams + 1)
  );
}

function usualWork({ aps, antennas, users, pilotSymbols, clusters }: ChannelParameters): number {
  const share = clusterTraits(clusters).usualShare(users, pilotSymbols);
  const groups = share === 1 ? 1 : users;
  const rows = antennas * Math.ceil(aps * share);
  return 60 * aps * antennas * users + groups * groupWork(rows, users, users / groups, users);
}

function centralisedStatistics(channels: Channels, recipe: Recipe): PrecoderStatistics {
  const { users, antennas } = channels.parameters;
  const covariances = channels.covariances();
  const { size, copies } = covariances;
  const groups = groupByCluster(channels.serves, users, recipe.suppresses);
  // Gains span many decades: give each user's estimate unit power, and undo that afterwards.
  const linkPowers = estimatePowers(covariances);
  const powers = columnSums(linkPowers, users);
  const { sentWatts } = channels;
  const plain = buildTask(channels, covariances, recipe, groups, linkPowers);
  const ergodic = sentWatts && {
    sent: mapped(sentWatts, (watts, k) => watts * powers[k]),
    noiseFactors: factorNoise(covariances, groups, plain.matrices, sentWatts),
  };
  const task = { ...plain, ergodic };

  let length = 0;
  let work = 0;
  for (const { aps, suppressed, beams } of groups) {
    length += beams.length * (recordLength(users, aps.length * copies, size) + (ergodic ? 1 : 0));
    work += groupWork(aps.length * antennas, suppressed.length, beams.length, users);
  }
  const records = meanRecords(channels.fading.kernel, task, length, work);

  const noise = noiseW(channels.parameters);
  const theta = new Float64Array(channels.gain.length);
  const gamma = new Float64Array(users * users);
  const ergodicNats = ergodic && new Float64Array(users);
  const outer = new Float64Array(size * size);
  let at = 0;
  let matrices = 0;
  const perAp = 2 * copies * outer.length;
  for (const { aps, beams } of groups) {
    for (const i of beams) {
      const signal = powers[i] * records[at] * records[at];
      const leaks = mapped(
        powers,
        (power, k) => power * (k === i ? ownVariance(records, at) : records[at + OWN_SUMS + k]),
      );
      at += OWN_SUMS + users;
      for (let j = 0; j < aps.length; j++) {
        const m = aps[j];
        sumOuters(records, at, copies, outer);
        transformBy(task.matrices, matrices + j * perAp, size, outer);
        at += copies * outer.length;
        theta[m * users + i] = trace(outer, 0, size) / signal / noise;
        addTraces(covariances.error, m * users * outer.length, outer, size, leaks);
      }
      for (let k = 0; k < users; k++) gamma[k * users + i] = leaks[k] / signal;
      if (ergodicNats) ergodicNats[i] = records[at++];
    }
    matrices += aps.length * perAp;
  }
  return ergodicNats ? { theta, gamma, ergodicNats } : { theta, gamma };
}

/**
 * The noise and the errors of all users bring a beam v = Fᴴu the power vᴴ·(I + Σ q_i·C_i)·v. With
 * that matrix as LLᴴ, this is ‖(F·L)ᴴu‖². Gives F·L for each of a task's matrices F.
 */
function factorNoise(
  covariances: Covariances,
  groups: readonly Group[],
  matrices: Float64Array,
  sentWatts: Float64Array,
): Float64Array {
  const { size, copies } = covariances;
  const lowers: Float64Array[] = [];
  const factors = new Float64Array(matrices.length);
  let at = 0;
  for (const m of groups.flatMap(({ aps }) => aps)) {
    if (!lowers[m])
      cholesky(sumNoise(covariances, m, sentWatts), size, 1, (lowers[m] = zeros(2 * size * size)));
    for (let copy = 0; copy < copies; copy++, at += 2 * size * size)
      multiplyLowers(matrices, at, lowers[m], size, factors);
  }
  return factors;
}

/**
 * With Z = I + Σ q_i·C_i = LLᴴ, the push-through identity makes v_k a multiple of
 * Z⁻¹·Ĥ·(ĤᴴZ⁻¹Ĥ + diag(1/q))⁻¹·e_k. So the kernel's matrices are L⁻¹, and its ridge is 1/q.
 */
function buildTask(
  { parameters, fading, combinerWatts }: Channels,
  covariances: Covariances,
  recipe: Recipe,
  groups: readonly Group[],
  linkPowers: Float64Array,
): BeamTask {
  const { aps, users, realizations } = parameters;
  const { size, copies, sources } = covariances;
  const area = 2 * size * size;
  const powers = columnSums(linkPowers, users);
  const norms = mapped(powers, Math.sqrt);
  const shapes = new Float64Array(aps * copies * users * area);
  const lineOfSight = emptyLineOfSight(covariances, aps);
  for (let m = 0; m < aps; m++) {
    putShapes(covariances, m, norms, shapes, m * copies * users * area);
    putDirect(covariances, m, norms, lineOfSight, m);
  }
  const weights = powers.map((power, k) =>
    recipe.isRegularised
      ? Math.min(Math.max(1 / (combinerWatts[k] * power), LEAST_RIDGE), MOST_RIDGE)
      : 0,
  );

  const roles = new Uint8Array(groups.length * users);
  const clusters = new Uint8Array(groups.length * aps * copies);
  const links = groups.reduce((sum, group) => sum + group.aps.length, 0);
  const matrices = new Float64Array(links * copies * area);
  const whitenedPowers = new Float64Array(users);
  const packed = new Float64Array(size * size);
  const lower = new Float64Array(area);
  let at = 0;
  groups.forEach((group, g) => {
    for (const k of group.suppressed) roles[g * users + k] = ROLE.suppressed;
    for (const k of group.beams) roles[g * users + k] = ROLE.beam;
    for (const m of group.aps) {
      setIdentity(packed, size);
      if (recipe.hasErrors) addErrors(covariances, m, group.suppressed, combinerWatts, packed);
      cholesky(packed, size, 1, lower);
      invertLower(lower, size, matrices, at);
      const kept = dot(matrices, at, matrices, at, area);
      for (const k of group.beams) whitenedPowers[k] += (kept * linkPowers[m * users + k]) / size;
      for (let copy = 0; copy < copies; copy++, at += area) {
        clusters[(g * aps + m) * copies + copy] = 1;
        if (copy > 0) matrices.copyWithin(at, at - area, at);
      }
    }
  });
  // These bring every own gain to about 1, however weak the user.
  const targets = weights.map((ridge, k) => 1 + (ridge * powers[k]) / whitenedPowers[k]);
  const lanes = fadingLanes(fading.key);
  const arrays = { sources, shapes, roles, clusters, matrices, weights, targets, lanes };
  return { isLocal: false, size, realizations, lineOfSight, ...arrays };
}
