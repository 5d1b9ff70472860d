// A beam can suppress a user only as far as rounding lets it. At an absurd SNR, what rounding
// leaves is no longer small beside the noise and the true interference, and a rate would be wrong.
import { columnSums, dot, mapped, zeros } from '../linear-algebra.js';
import { type DropStatistics, noiseW } from '../model.js';
import type { Conditions } from './parameters.js';

/** Of a user's noise and interference. It moves a rate by less than 0.015 bit/s/Hz. */
const MOST_ROUNDING = 0.01;

/** Over the noise, what rounding may add for each watt that is sent over a gain of 1. */
function findRoundingPerW({ roundingShare = 0 }: DropStatistics, point: Conditions): number {
  return roundingShare && (roundingShare * point.antennas) / noiseW(point);
}

/** The first user at which rounding counts, or −1. Both are over the noise. */
function findFirst(rounding: Float64Array, disturbances: Float64Array): number {
  return rounding.findIndex((value, k) => value > MOST_ROUNDING * disturbances[k]);
}

/** The functions are called only where full power at every AP could make rounding count. */
export function findSwampedOnDownlink(
  statistics: DropStatistics,
  point: Conditions,
  findLoads: () => Float64Array,
  findDisturbances: () => Float64Array,
): number {
  const { gain } = statistics;
  const { users } = point;
  const perLoad = findRoundingPerW(statistics, point) * point.apPowerW;
  if (perLoad === 0 || perLoad * Math.max(...columnSums(gain, users)) <= MOST_ROUNDING) return -1;
  const loads = findLoads();
  const rounding = mapped(gain, (value, link) => perLoad * value * loads[Math.floor(link / users)]);
  return findFirst(columnSums(rounding, users), findDisturbances());
}

/** A user's combiner is taken to lie wholly at the AP of its cluster that hears the most. */
export function findSwampedOnUplink(
  statistics: DropStatistics,
  point: Conditions,
  watts: Float64Array,
  findDisturbances: () => Float64Array,
): number {
  const { gain, serves } = statistics;
  const { users } = point;
  const perW = findRoundingPerW(statistics, point);
  const rounding = zeros(users);
  for (let row = 0; row < gain.length; row += users) {
    const atAp = perW * dot(gain, row, watts, 0, users);
    for (let k = 0; k < users; k++) if (serves[row + k]) rounding[k] = Math.max(rounding[k], atAp);
  }
  return Math.max(...rounding) <= MOST_ROUNDING ? -1 : findFirst(rounding, findDisturbances());
}

export function describeSwamped(user: number): string {
  return `the SNR is so high that rounding could change the rate of user ${user}; check the gains, pathLossDbAt1Km and the powers, since an SNR above 120 dB is seldom meant`;
}
