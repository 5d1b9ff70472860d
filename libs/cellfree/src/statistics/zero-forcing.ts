import { columnSums, transposeTimes } from '../linear-algebra.js';
import type { NetworkParameters } from '../model.js';
import { distinctPilots } from '../estimates/variances.js';
import { fadingLanes, LANES } from '../random/fading.js';
import type { Fading, Precoder } from './precoder.js';

/** A thread cannot be stopped inside a native call, so each call is kept short. */
const WORK_PER_CALL = 4e9;
/** Kernels add up a lane's values in single precision within a call: at most this many. */
const MOST_BATCHES_PER_CALL = 64;

function workPerRealization({ aps, antennas, users }: NetworkParameters): number {
  return aps * antennas * users * (6 * users + 40);
}

/** θ_mk = E|b_mk|² for B = Ĝ*(ĜᵀĜ*)⁻¹, summed over the antennas of AP m. */
export function estimateTheta(
  variance: Float64Array,
  parameters: NetworkParameters,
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

  const batches = Math.ceil(WORK_PER_CALL / (LANES * workPerRealization(parameters)));
  const perCall = LANES * Math.min(batches, MOST_BATCHES_PER_CALL);
  const task = { deviations, users, pilots: distinctPilots(parameters), lanes: fadingLanes(key) };
  const totals = new Float64Array(deviations.length);
  for (let done = 0; done < realizations; done += perCall) {
    kernel.accumulate({ ...task, realizations: Math.min(perCall, realizations - done) }, totals);
  }

  const theta = new Float64Array(variance.length);
  for (let antenna = 0; antenna < aps * antennas; antenna++) {
    const row = rowOfAp(antenna);
    for (let k = 0; k < users; k++)
      theta[row + k] += totals[antenna * users + k] / (realizations * scale[k]);
  }
  return theta;
}

export const zeroForcing: Precoder = {
  objection(parameters) {
    const { aps, antennas, users } = parameters;
    if (aps * antennas <= users) {
      return `zero-forcing needs aps × antennas above users, got ${aps} × ${antennas} for ${users} users; raise aps or lower users`;
    }
    const sharing = Math.ceil(users / distinctPilots(parameters));
    return sharing > 1 && sharing >= aps
      ? `zero-forcing needs more aps than users on one pilot, got ${aps} for ${sharing}; raise aps or pilotSymbols`
      : undefined;
  },
  kernelWork: (parameters) => parameters.realizations * workPerRealization(parameters),
  statistics({ estimate, error }, parameters, fading) {
    const theta = estimateTheta(estimate, parameters, fading);
    return { theta, gamma: transposeTimes(error, theta, parameters.users) };
  },
};
