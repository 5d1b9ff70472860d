import type { Covariances } from '../estimates/covariances.js';
import { setIdentity, trace } from '../estimates/small-matrices.js';
import type { BeamTask } from '../kernels/beam-task.js';
import type { Kernel } from '../kernels/kernel.js';
import { dot, zeros } from '../linear-algebra.js';
import { LANES } from '../random/fading.js';

/** A thread cannot be stopped inside a native call, so each call is kept short. */
const WORK_PER_CALL = 4e9;
/** Kernels add up a lane's values in single precision within a call: at most this many. */
const MOST_BATCHES_PER_CALL = 64;

/** Splits the realizations into calls of a kernel, given the multiplications that one takes. */
export function inCalls(realizations: number, work: number, call: (count: number) => void): void {
  const batches = Math.ceil(WORK_PER_CALL / (LANES * work));
  const perCall = LANES * Math.min(batches, MOST_BATCHES_PER_CALL);
  for (let done = 0; done < realizations; done += perCall)
    call(Math.min(perCall, realizations - done));
}

/** The records of a task's beams, as means over its realizations. */
export function meanRecords(
  kernel: Kernel,
  task: BeamTask,
  length: number,
  work: number,
): Float64Array {
  const totals = new Float64Array(length);
  inCalls(task.realizations, work, (realizations) =>
    kernel.accumulateBeams({ ...task, realizations }, totals),
  );
  for (let i = 0; i < length; i++) totals[i] /= task.realizations;
  return totals;
}

/** The variance of a beam's own gain, from that or its shortfall, whichever is smaller. */
export function ownVariance(records: Float64Array, record: number): number {
  const at = Math.abs(records[record + 2]) < records[record] ? record + 2 : record;
  return Math.max(0, records[at + 1] - records[at] * records[at]);
}

/** E‖ĥ‖² of each link. */
export function estimatePowers({ size, copies, estimate, direct }: Covariances): Float64Array {
  const powers = new Float64Array(estimate.length / (size * size));
  for (let link = 0; link < powers.length; link++)
    powers[link] = copies * trace(estimate, link * size * size, size);
  const length = 2 * size * copies;
  for (let link = 0; direct && link < powers.length; link++)
    powers[link] += dot(direct, link * length, direct, link * length, length);
  return powers;
}

/** Room for the line of sight of this many APs, if there is one. */
export function emptyLineOfSight(
  { size, copies, sources, direct }: Covariances,
  aps: number,
): BeamTask['lineOfSight'] {
  return (
    direct && {
      direct: new Float64Array(2 * aps * copies * size * sources.length),
      blocksPerAp: copies,
    }
  );
}

/** Writes AP m's line of sight as that of a task's AP `row`, with each user's over its norm. */
export function putDirect(
  { size, copies, direct }: Covariances,
  m: number,
  norms: Float64Array,
  lineOfSight: BeamTask['lineOfSight'],
  row: number,
): void {
  if (!direct || !lineOfSight) return;
  const users = norms.length;
  for (let copy = 0, at = 2 * row * copies * users * size; copy < copies; copy++) {
    for (let k = 0; k < users; k++) {
      const scale = norms[k] > 0 ? 1 / norms[k] : 0;
      const from = 2 * size * ((m * users + k) * copies + copy);
      for (let t = 0; t < 2 * size; t++) lineOfSight.direct[at++] = scale * direct[from + t];
    }
  }
}

/** Writes AP m's shapes at `at`, once for each of its blocks, with each user's over its norm. */
export function putShapes(
  { size, copies, shape }: Covariances,
  m: number,
  norms: Float64Array,
  out: Float64Array,
  at: number,
): void {
  const area = 2 * size * size;
  const length = area * norms.length;
  for (let k = 0, t = 0; k < norms.length; k++) {
    const scale = norms[k] > 0 ? 1 / norms[k] : 0;
    for (const end = t + area; t < end; t++) out[at + t] = scale * shape[m * length + t];
  }
  for (let copy = 1; copy < copies; copy++) out.copyWithin(at + copy * length, at, at + length);
}

/** Sets `packed` to the sum of the E u·uᴴ that a record has at `at` for the blocks of one AP. */
export function sumOuters(
  records: Float64Array,
  at: number,
  copies: number,
  packed: Float64Array,
): void {
  for (let t = 0; t < packed.length; t++) {
    let sum = 0;
    for (let copy = 0; copy < copies; copy++) sum += records[at + copy * packed.length + t];
    packed[t] = sum;
  }
}

/** Packed: I + Σ q_i·C_i at AP m, which is the noise and what the errors of all users add to it. */
export function sumNoise(
  covariances: Covariances,
  m: number,
  sentWatts: Float64Array,
): Float64Array {
  const { size } = covariances;
  const packed = zeros(size * size);
  setIdentity(packed, size);
  addErrors(covariances, m, [...sentWatts.keys()], sentWatts, packed);
  return packed;
}

/** Adds watts·C of these users at AP m to `packed`. */
export function addErrors(
  { sources, error }: Covariances,
  m: number,
  users: readonly number[],
  watts: Float64Array,
  packed: Float64Array,
): void {
  const area = packed.length;
  for (const k of users) {
    const at = (m * sources.length + k) * area;
    const weight = watts[k];
    for (let t = 0; t < area; t++) packed[t] += weight * error[at + t];
  }
}
