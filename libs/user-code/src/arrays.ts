import { createHash } from 'node:crypto';
import {
  type Conditions,
  type DropStatistics,
  type LinkStatistics,
  noiseW,
  sinrTargets,
  type UserStatistics,
} from '@libs/cellfree';
import type { Options } from './contract.js';
import { SchemeError } from './scheme-error.js';

/** Three arrays of this many numbers take 1.2 GB. */
const MAX_LINK_NUMBERS = 50_000_000;

/** One drop at one point. */
export interface DropInput {
  readonly statistics: DropStatistics;
  readonly gainsDb: Float64Array;
  readonly point: Conditions;
  readonly options: Options;
  /** The sweep's. */
  readonly seed: number;
  readonly number: number;
}

export interface DropArray {
  readonly name: string;
  readonly shape: readonly number[];
  /** The last index runs fastest. Bytes are booleans. */
  readonly values: Float64Array | Int32Array | Uint8Array;
}

/** The arrays of the contract, which a scheme is given and `export` writes. */
export function dropArrays({
  statistics,
  gainsDb,
  point,
}: Pick<DropInput, 'statistics' | 'gainsDb' | 'point'>): DropArray[] {
  const { aps, users } = point;
  return [
    { name: 'gainsDb', shape: [aps, users], values: gainsDb },
    { name: 'serves', shape: [aps, users], values: statistics.serves },
    { name: 'pilots', shape: [users], values: statistics.pilots },
    { name: 'sinrTargets', shape: [users], values: sinrTargets(statistics, point) },
    ...(statistics.coefficients === 'per-user'
      ? userArrays(statistics, point)
      : linkArrays(statistics, point)),
  ];
}

/** 31 bits, which every library's generator takes. Results depend on it, so it must not change. */
export function dropSeed(seed: number, number: number): number {
  return createHash('sha256').update(`${seed}:${number}`).digest().readUInt32BE() >>> 1;
}

/** Theta and gamma, for each radiated watt instead of each unit of received signal. */
function userArrays({ theta, gamma }: UserStatistics, point: Conditions): DropArray[] {
  const { aps, users } = point;
  const noise = noiseW(point);
  const total = new Float64Array(users);
  for (let row = 0; row < theta.length; row += users)
    for (let k = 0; k < users; k++) total[k] += theta[row + k];
  const signal = total.map((sum) => 1 / (sum * noise));
  const share = new Float64Array(theta.length);
  for (let row = 0; row < theta.length; row += users)
    for (let k = 0; k < users; k++) share[row + k] = theta[row + k] / total[k];
  const interference = gamma.map((value, at) => value * signal[at % users]);
  return [
    { name: 'signal', shape: [users], values: signal },
    { name: 'interference', shape: [users, users], values: interference },
    { name: 'share', shape: [aps, users], values: share },
  ];
}

function linkArrays(statistics: LinkStatistics, { aps, users }: Conditions): DropArray[] {
  const shape = [aps, users, users];
  const size = aps * users * users;
  if (size > MAX_LINK_NUMBERS) {
    throw new SchemeError(
      `the statistics of each link have aps × users² = ${size} numbers, and at most ${MAX_LINK_NUMBERS} can be handed over; use fewer APs or users, or coefficients: per-user`,
    );
  }
  const [mean, meanImag, variance] = shape.map(() => new Float64Array(size));
  for (let link = 0; link < aps * users; link++) {
    if (!statistics.serves[link]) continue;
    const i = link % users;
    const first = (link - i) * users + i;
    statistics.sharing[i].forEach((k, nth) => {
      mean[first + k * users] = statistics.mean[statistics.meanAt[link] + nth];
      meanImag[first + k * users] = statistics.meanImag[statistics.meanAt[link] + nth];
    });
    const row = statistics.varianceRow[link] * users;
    for (let k = 0; k < users; k++) variance[first + k * users] = statistics.variance[row + k];
  }
  return [
    { name: 'linkMean', shape, values: mean },
    { name: 'linkMeanImag', shape, values: meanImag },
    { name: 'linkVariance', shape, values: variance },
    { name: 'beamPower', shape: [aps, users], values: statistics.beamPower },
  ];
}
