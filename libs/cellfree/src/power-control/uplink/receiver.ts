import { log1p } from '../../elementary.js';
import { columnSums, dot, mapped, zeros } from '../../linear-algebra.js';
import type { PrecoderStatistics } from '../../model.js';

/** Combiners and weights that stay as they are: SINR = signal·watts / (1 + interference·watts). */
export interface FixedReceiver {
  /** K: a user's signal over the noise, for each of its watts. */
  readonly signal: Float64Array;
  /** K×K: what each watt of user i (column) adds to the noise of user k (row). */
  readonly interference: Float64Array;
}

/** A beam hears a user as strongly as it would reach it, so the terms are the downlink's, transposed. */
export function receiveCentrally(
  { theta, gamma }: PrecoderStatistics,
  users: number,
  noiseW: number,
): FixedReceiver {
  const signal = mapped(columnSums(theta, users), (sum) => 1 / (sum * noiseW));
  const interference = zeros(gamma.length);
  for (let k = 0; k < users; k++)
    for (let i = 0; i < users; i++) interference[k * users + i] = gamma[i * users + k] * signal[k];
  return { signal, interference };
}

/** Each user's noise and interference, over the noise. */
export function computeDisturbances(
  { interference }: FixedReceiver,
  watts: Float64Array,
): Float64Array {
  return mapped(watts, (_, k) => 1 + dot(interference, k * watts.length, watts, 0, watts.length));
}

/** A user with no power has none, even if its combiner is 0 too. */
export function computeSinrs(receiver: FixedReceiver, watts: Float64Array): Float64Array {
  return mapped(computeDisturbances(receiver, watts), (disturbance, k) =>
    watts[k] === 0 ? 0 : (receiver.signal[k] * watts[k]) / disturbance,
  );
}

export function computeNats(receiver: FixedReceiver, watts: Float64Array): Float64Array {
  return mapped(computeSinrs(receiver, watts), log1p);
}
