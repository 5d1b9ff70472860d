import { pilotRuleOf } from '../../clusters/association.js';
import { isCorrelated } from '../../estimates/covariances.js';
import { hasLineOfSight } from '../../estimates/line-of-sight.js';
import { estimateVariances } from '../../estimates/variances.js';
import { columnSums, transposeTimes } from '../../linear-algebra.js';
import { mostSharing } from '../../pilots/rules.js';
import { sharingUsers } from '../../pilots/sharing.js';
import { fadingLanes } from '../../random/fading.js';
import { centralisedPrecoder } from '../centralised.js';
import type { ChannelParameters, Channels, Fading, Precoder } from '../precoder.js';
import { inCalls } from '../sampling.js';
import { isFileName } from '../../rule-name.js';

const general = centralisedPrecoder({ suppresses: 'all', hasErrors: false, isRegularised: false });

/**
 * Below this many antennas × degrees of spread, an AP's channel is all but one fade times a fixed
 * vector, and E 1/|fade|² is infinite. At it, 1,000 realizations overstate a rate by about 2%.
 */
const LEAST_LONE_SPREAD = 4;

/** Whether the kernel's own routine for zero-forcing applies, which is faster than the general one. */
function isPlain(parameters: ChannelParameters, pilots?: Int32Array): boolean {
  const rule = pilotRuleOf(parameters);
  const isInTurn = isFileName(rule)
    ? pilots?.every((pilot, k) => pilot === k % parameters.pilotSymbols) === true
    : rule === 'index';
  return (
    (isInTurn || parameters.csi === 'perfect') &&
    !isCorrelated(parameters) &&
    !hasLineOfSight(parameters)
  );
}

/** The number of independent estimates at an antenna. */
function distinctPilots({ csi, users, pilotSymbols }: ChannelParameters): number {
  return csi === 'perfect' ? users : Math.min(users, pilotSymbols);
}

/**
 * Without correlation or a line of sight, the estimates on one pilot are parallel at each AP, so
 * only the APs tell those users apart.
 * With as many users as APs the beams exist, but their mean power is infinite.
 */
function canSeparate(sharing: number, parameters: ChannelParameters): boolean {
  return (
    sharing === 1 ||
    sharing < parameters.aps ||
    isCorrelated(parameters) ||
    hasLineOfSight(parameters)
  );
}

/** What a skip rule cannot foresee: a pilot that is crowded in a rare drop, or a file's clusters. */
function findFault({ pilots, serves, parameters }: Channels): string | undefined {
  if (serves.includes(0))
    return 'zero-forcing needs all APs to serve all users, and some do not in this drop; use the precoder p-rzf';
  const rule = pilotRuleOf(parameters);
  if (rule === 'index' || parameters.csi === 'perfect') return undefined;
  const sharing = Math.max(...sharingUsers(pilots).map(({ length }) => length));
  if (canSeparate(sharing, parameters)) return undefined;
  return `zero-forcing needs more aps than users on one pilot, got ${parameters.aps}, and ${rule} put ${sharing} on one in this drop; raise aps or pilotSymbols, or use the precoder p-rzf`;
}

function workPerRealization({ aps, antennas, users }: ChannelParameters): number {
  return aps * antennas * users * (6 * users + 40);
}

/** θ_mk = E|b_mk|² for B = Ĝ*(ĜᵀĜ*)⁻¹, summed over the antennas of AP m. */
export function estimateTheta(
  variance: Float64Array,
  parameters: ChannelParameters,
  { key, kernel }: Fading,
): Float64Array {
  const { aps, antennas, users, realizations } = parameters;
  const rowOfAp = (antenna: number): number => Math.floor(antenna / antennas) * users;

  // Gains span many decades: give each user's column unit power, and undo that in θ.
  const scale = columnSums(variance, users).map((sum) => sum * antennas);
  const deviations = new Float64Array(aps * antennas * users);
  for (let antenna = 0; antenna < aps * antennas; antenna++) {
    const row = rowOfAp(antenna);
    for (let k = 0; k < users; k++)
      deviations[antenna * users + k] = Math.sqrt(variance[row + k] / scale[k]);
  }

  const task = { deviations, users, pilots: distinctPilots(parameters), lanes: fadingLanes(key) };
  const totals = new Float64Array(deviations.length);
  inCalls(realizations, workPerRealization(parameters), (count) =>
    kernel.accumulate({ ...task, realizations: count }, totals),
  );

  const theta = new Float64Array(variance.length);
  for (let antenna = 0; antenna < aps * antennas; antenna++) {
    const row = rowOfAp(antenna);
    for (let k = 0; k < users; k++)
      theta[row + k] += totals[antenna * users + k] / (realizations * scale[k]);
  }
  return theta;
}

export const zeroForcing: Precoder = {
  ...general,
  skipReason(parameters) {
    const { aps, antennas, users, clusters, angularSpreadDeg } = parameters;
    if (clusters !== 'all' && !isFileName(clusters)) {
      return `zero-forcing needs all APs to serve all users, got clusters ${clusters}; use the precoder p-rzf, or clusters all`;
    }
    if (aps * antennas <= users) {
      return `zero-forcing needs aps × antennas above users, got ${aps} × ${antennas} for ${users} users; raise aps or lower users`;
    }
    if (
      aps === 1 &&
      angularSpreadDeg !== 'none' &&
      antennas * angularSpreadDeg < LEAST_LONE_SPREAD
    ) {
      return `zero-forcing at one AP needs antennas × angularSpreadDeg of at least ${LEAST_LONE_SPREAD}, got ${antennas} × ${angularSpreadDeg}, where the mean power of a beam does not converge; raise aps or angularSpreadDeg, or use the precoder p-rzf`;
    }
    const rule = pilotRuleOf(parameters);
    const sharing = mostSharing(rule, users, distinctPilots(parameters));
    if (canSeparate(sharing, parameters)) return undefined;
    return rule === 'index'
      ? `zero-forcing needs more aps than users on one pilot, got ${aps} for ${sharing}; raise aps or pilotSymbols`
      : `zero-forcing needs more aps than users on one pilot, got ${aps}, and ${rule} may put ${sharing} on one; raise aps or pilotSymbols, or use the precoder p-rzf`;
  },
  kernelWork: (parameters) =>
    isPlain(parameters)
      ? parameters.realizations * workPerRealization(parameters)
      : general.kernelWork(parameters),
  perUser(channels) {
    const { parameters, fading } = channels;
    const fault = findFault(channels);
    if (fault) {
      const unknown = (rows: number): Float64Array =>
        new Float64Array(rows * parameters.users).fill(NaN);
      return { theta: unknown(parameters.aps), gamma: unknown(parameters.users), fault };
    }
    if (channels.sentWatts || !isPlain(parameters, channels.pilots))
      return general.perUser(channels);
    const { estimate, error } = estimateVariances(channels, parameters);
    const theta = estimateTheta(estimate, parameters, fading);
    return { theta, gamma: transposeTimes(error, theta, parameters.users) };
  },
};
