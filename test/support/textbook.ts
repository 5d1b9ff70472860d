import {
  CLUSTER_RULES,
  drawLayout,
  type DropStatistics,
  dropStatistics,
  type Kernel,
  type LinkStatistics,
  noiseW,
  PILOT_RULES,
  type Point,
  PRECODERS,
  PROPAGATIONS,
  solveDrop,
  type UserStatistics,
} from '@libs/cellfree';
import { InputError } from '@libs/common';
import { localKernel } from '@libs/sweep';
import { seededRandom } from './basics.js';
import { pointOf } from './points.js';
import type { StressReport } from './stress.js';

/** A seeded small point, from all over the parameters of the textbook model. */
export function randomPoint(seed: number, fixed: object = {}): Point {
  const random = seededRandom(seed);
  const pick = <Value>(values: readonly Value[]): Value =>
    values[Math.floor(random() * values.length)];
  for (let attempt = 0; attempt < 1000; attempt++) {
    const users = pick([1, 2, 3, 5, 8, 11]);
    const values = {
      aps: pick([1, 2, 3, 5, 9, 16]),
      users,
      antennas: pick([1, 1, 2, 3, 4, 4, 7]),
      pilotSymbols: pick([1, 2, 3, users, users + 2]),
      csi: pick(['perfect', 'imperfect', 'imperfect']),
      areaKm: pick([0.05, 0.3, 1, 3]),
      wrapAround: pick([true, false]),
      propagation: pick(Object.keys(PROPAGATIONS)),
      apPowerW: pick([0.001, 0.2, 10]),
      userPowerW: pick([0.001, 0.1, 10]),
      pilotAssignment: pick(Object.keys(PILOT_RULES)),
      clusters: pick(Object.keys(CLUSTER_RULES)),
      clusterShare: pick([0.01, 0.95, 1]),
      angularSpreadDeg: pick(['none', 'none', 0, 1, 15, 90]),
      precoder: pick(Object.keys(PRECODERS)),
      coefficients: pick(['per-user', 'per-link']),
      scheme: pick(['equal-power', 'fractional', 'max-min', 'max-ee', 'max-sum-rate']),
      fractionalExponent: pick([-1, -0.5, 0, 0.5, 1]),
      fractionalKappa: pick([0, 0.5, 1]),
      qos: pick([0, 0.01, 0.3, 1, 'equal-power', 'equal-power-min']),
      realizations: pick([1, 7, 16, 50]),
    };
    try {
      return pointOf({ ...values, ...fixed });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  throw new Error(`no point can run with ${JSON.stringify(fixed)}`);
}

/** Solves one drop of each of this many random points. */
export function stressTextbook(drops: number, first = 0): StressReport {
  const report: StressReport = { solved: 0, infeasible: 0, failures: [] };
  const kernel = localKernel('auto');
  for (let drop = first; drop < first + drops; drop++) {
    const point = randomPoint(drop);
    const [outcome] = solveDrop({ key: { seed: 1, drop }, kernel }, [point]).outcomes;
    if (outcome.status === 'failed')
      report.failures.push(`drop ${drop} of ${JSON.stringify(point)}: ${outcome.reason}`);
    else report[outcome.status]++;
  }
  return report;
}

/** Of a drawn layout whose gains are replaced by ones spread evenly below `highestDb`. */
export function statisticsWithSpread(
  point: Point,
  kernel: Kernel,
  { drop = 0, highestDb = -50, spreadDb = 120 } = {},
): DropStatistics {
  const key = { seed: 1, drop };
  const random = seededRandom(drop);
  const layout = drawLayout(key, point);
  const gainsDb = layout.gainsDb.map(() => highestDb - spreadDb * random());
  return dropStatistics({ ...layout, gainsDb }, point, { key, kernel });
}

/**
 * The largest difference of two statistics of one drop. An interference counts as a share of itself
 * plus the noise, when its beam has all of an AP's power.
 */
export function largestDifference(a: DropStatistics, b: DropStatistics, point: Point): number {
  const differences =
    a.coefficients === 'per-user'
      ? userDifferences(a, b as UserStatistics, point)
      : linkDifferences(a, b as LinkStatistics, point);
  return differences.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

function userDifferences(a: UserStatistics, b: UserStatistics, point: Point): number[] {
  const { users } = point;
  const peak = new Float64Array(users);
  a.theta.forEach((value, link) => (peak[link % users] = Math.max(peak[link % users], value)));
  const floor = peak.map((value) => (value * noiseW(point)) / point.apPowerW);
  return [
    ...a.theta.map((value, link) => (value - b.theta[link]) / peak[link % users]),
    ...a.gamma.map((value, at) => (value - b.gamma[at]) / (value + floor[at % users])),
  ];
}

/** At another user, a beam's mean interferes too, so there the variance is judged beside both. */
function linkDifferences(a: LinkStatistics, b: LinkStatistics, point: Point): number[] {
  const { users } = point;
  return [...a.beamPower].flatMap((power, link) => {
    if (power === 0) return [b.beamPower[link]];
    const row = a.varianceRow[link] * users;
    const sizes = a.variance.slice(row, row + users).map((value) => value + 1 / point.apPowerW);
    const means = [...a.sharing[link % users]].map((k, j) => {
      const at = a.meanAt[link] + j;
      const whole = sizes[k] + a.mean[at] ** 2 + a.meanImag[at] ** 2;
      if (k !== link % users) sizes[k] = whole;
      return (
        Math.hypot(a.mean[at] - b.mean[at], a.meanImag[at] - b.meanImag[at]) / Math.sqrt(whole)
      );
    });
    const variances = sizes.map((size, k) => (a.variance[row + k] - b.variance[row + k]) / size);
    return [b.beamPower[link] / power - 1, ...means, ...variances];
  });
}
