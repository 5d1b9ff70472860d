import type { Point } from '@libs/cellfree';
import { InputError } from '../base/input-error.js';
import { count, counted } from '../base/phrases.js';
import { PARAMETER_NAMES, type ParameterName, PARAMETERS } from '../keys/parameters.js';
import type { Spec } from '../spec/spec.js';
import { pointDigester } from './identity.js';
import { objector } from './objections.js';
import { allPoints, labelOf, type PointLabel, labelValue } from './points.js';

export interface Skipped extends PointLabel {
  readonly reason: string;
}

/** The points of a sweep, in the order of its rows. It is made anew on every read, never stored. */
export interface Plan {
  readonly points: readonly Point[];
  /** For each point, a digest of all that decides its drops but the kernel and the numerics. */
  readonly digests: readonly string[];
  /** For each digest, its points. They have the same results, and only the first is computed. */
  readonly twins: ReadonlyMap<string, readonly number[]>;
  /** The points to compute. Those of one group share their statistics, and so their jobs. */
  readonly groups: readonly (readonly number[])[];
  /** For each point to compute, its group. */
  readonly groupOf: Int32Array;
  readonly skipped: readonly Skipped[];
  readonly columns: readonly ParameterName[];
}

const ALWAYS_SHOWN: readonly ParameterName[] = ['aps', 'users', 'apPowerW', 'qos', 'csi', 'scheme'];
/** Bounds the time and the result of a job. More points than this compute their statistics again. */
const MOST_POINTS_PER_GROUP = 256;
const MOST_REASONS_SHOWN = 3;

export function planSweep(spec: Spec, mostPointsPerGroup = MOST_POINTS_PER_GROUP): Plan {
  const all = allPoints(spec);
  const varying = PARAMETER_NAMES.filter(
    (name) => spec[name]?.length !== 1 && all.some((point) => point[name] !== all[0][name]),
  );
  const columns = PARAMETER_NAMES.filter(
    (name) => ALWAYS_SHOWN.includes(name) || (varying.includes(name) && isColumn(all, name)),
  );
  const objection = objector(spec);
  const points: Point[] = [];
  const skipped: Skipped[] = [];
  for (const point of distinctRows(all, varying)) {
    const reason = objection(point);
    if (reason) skipped.push({ ...labelOf(point, columns), reason });
    else points.push(point);
  }
  if (points.length === 0)
    throw new InputError(`no point of the sweep can run: ${skipped[0].reason}`);

  const digests = points.map(pointDigester(spec));
  const twins = new Map<string, number[]>();
  digests.forEach((digest, index) => twins.get(digest)?.push(index) ?? twins.set(digest, [index]));
  const computed = Array.from(twins.values(), ([first]) => first);
  const groups = groupByStatistics(points, computed, varying, mostPointsPerGroup);
  const groupOf = new Int32Array(points.length);
  groups.forEach((own, group) => own.forEach((point) => (groupOf[point] = group)));
  return { points, digests, twins, groups, groupOf, skipped, columns };
}

export function skipWarnings({ skipped }: Plan): string[] {
  const counts = new Map<string, number>();
  for (const { reason } of skipped) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  const warnings = [...counts].map(
    ([reason, size]) => `skipped ${counted(size, 'point')}: ${reason}`,
  );
  return warnings.length <= MOST_REASONS_SHOWN
    ? warnings
    : [
        ...warnings.slice(0, MOST_REASONS_SHOWN),
        `skipped ${count(skipped.length)} points in all; results.json lists them`,
      ];
}

/** A parameter that varies is a column, unless it has one value wherever it has an effect. */
function isColumn(points: readonly Point[], name: ParameterName): boolean {
  const values = new Set(points.map((point) => labelValue(point, name)));
  return PARAMETERS[name].keepsRows === true || values.size - Number(values.has(null)) > 1;
}

/** Values of a parameter make one row where it has no effect. */
function distinctRows(points: Point[], varying: readonly ParameterName[]): Point[] {
  if (varying.every((name) => !PARAMETERS[name].matters || PARAMETERS[name].keepsRows))
    return points;
  const seen = new Set<string>();
  return points.filter(
    (point) => seen.size < seen.add(JSON.stringify(labelOf(point, varying))).size,
  );
}

function groupByStatistics(
  points: readonly Point[],
  indices: readonly number[],
  varying: readonly ParameterName[],
  mostPoints: number,
): number[][] {
  const groups: number[][] = [];
  const filling = new Map<string, number[]>();
  for (const index of indices) {
    const point = points[index];
    const deciding = varying.map((name) => {
      const { powerOnly } = PARAMETERS[name];
      return (typeof powerOnly === 'function' ? powerOnly(point) : powerOnly) ? [] : point[name];
    });
    const statistics = JSON.stringify(deciding);
    let group = filling.get(statistics);
    if (!group || group.length === mostPoints) {
      filling.set(statistics, (group = []));
      groups.push(group);
    }
    group.push(index);
  }
  return groups;
}
