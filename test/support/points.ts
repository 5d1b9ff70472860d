import {
  drawLayout,
  type DropStatistics,
  dropStatistics,
  type Kernel,
  type LinkStatistics,
  loadKernel,
  type Point,
  type Site,
  type UserStatistics,
} from '@libs/cellfree';
import { toEntries, localKernel, planSweep, resolveSpec } from '@libs/sweep';

/** The network of the textbook's figures, with 100 APs of 4 antennas. */
export const TEXTBOOK = {
  aps: 100,
  antennas: 4,
  users: 40,
  pilotSymbols: 10,
  propagation: 'umi',
  noiseFigureDb: 7,
  pilotAssignment: 'least-interference',
  clusters: 'strongest-per-pilot',
  angularSpreadDeg: 15,
  scheme: 'fractional',
};

/** One point, with imperfect CSI and `max-ee` unless `values` say otherwise. */
export function pointOf(values: object = {}): Point {
  return planSweep(
    resolveSpec({ entries: toEntries({ csi: 'imperfect', scheme: 'max-ee', ...values }) }).spec,
  ).points[0];
}

export function anyStatisticsOf(
  point: Point,
  drop: number,
  kernel: Kernel = loadKernel(localKernel('auto')),
  site?: Site,
): DropStatistics {
  const key = { seed: 1, drop };
  return dropStatistics(drawLayout(key, point, site), point, { key, kernel });
}

export function statisticsOf(point: Point, drop: number, kernel?: Kernel): UserStatistics {
  return anyStatisticsOf({ ...point, coefficients: 'per-user' }, drop, kernel) as UserStatistics;
}

export function linkStatisticsOf(point: Point, drop: number, kernel?: Kernel): LinkStatistics {
  return anyStatisticsOf({ ...point, coefficients: 'per-link' }, drop, kernel) as LinkStatistics;
}
