import { isBefore, listCalls, listRateWarnings, type Point } from '@libs/cellfree';
import { count, counted, InputError } from '@libs/common';
import { atOnce, inTurns, type Steps, times } from '../base/steps.js';
import { columnName, isOption, type SweptName } from '../keys/options.js';
import { listOf, type Spec, sweptNames } from '../spec/spec.js';
import { pointDigester, sha256 } from './identity.js';
import { makeSkipCheck } from './skip-reasons.js';
import {
  combinations,
  keepsRows,
  labelOf,
  labelValue,
  type PointLabel,
  valueAt,
} from './points.js';
import { describeCalls, listOptionsLike } from './calls.js';
import { viewPoint } from './views.js';

export interface Skipped extends PointLabel {
  readonly reason: string;
}

/** The points of a sweep, in the order of its rows. It is made anew on every read, never stored. */
export interface Plan {
  readonly points: readonly Point[];
  /** For each point, a digest of all that decides its drops but the kernel and the numerics. */
  readonly digests: readonly string[];
  /** For each digest, its points. They have the same results, and only the first is computed. */
  readonly duplicates: ReadonlyMap<string, readonly number[]>;
  /** The points to compute. Those of one group share their statistics or a call of a file, and so their jobs. */
  readonly groups: readonly (readonly number[])[];
  /** For each point, the group in which it is computed. */
  readonly groupOf: Int32Array;
  readonly skipped: readonly Skipped[];
  readonly columns: readonly SweptName[];
}

const ALWAYS_SHOWN: readonly SweptName[] = ['aps', 'users', 'apPowerW', 'qos', 'csi', 'scheme'];
/** Bounds the time and the result of a job. More points than this compute their statistics again. */
const MOST_POINTS_PER_GROUP = 256;
const MOST_REASONS_SHOWN = 3;
const LONGEST_MAP_KEY = 1000;

export function planSweep(spec: Spec, mostPointsPerGroup = MOST_POINTS_PER_GROUP): Plan {
  return atOnce(planning(spec, mostPointsPerGroup));
}

/** For a server or a worker, whose event loop cannot wait the seconds that a large plan takes. */
export function planSweepInTurns(spec: Spec): Promise<Plan> {
  return inTurns(planning(spec, MOST_POINTS_PER_GROUP));
}

function* planning(spec: Spec, mostPointsPerGroup: number): Steps<Plan> {
  const { total, at } = combinations(spec);
  const all: Point[] = [];
  // Which options a point gets depends only on its calls, so one point stands for many.
  const byCalls = new Map<string, Point>();
  yield* times(total, (index) => {
    const point = (all[index] = at(index));
    const calls = spec.options ? describeCalls(point) : '';
    if (!byCalls.has(calls)) byCalls.set(calls, point);
  });
  const examples = [...byCalls.values()];
  const varying: SweptName[] = [];
  const columns: SweptName[] = [];
  const names = sweptNames(spec);
  for (const name of names) {
    const varies =
      listOf(spec, name)?.length !== 1 &&
      all.some((point) => valueAt(point, name) !== valueAt(all[0], name));
    if (varies) varying.push(name);
    const column = columnName(name);
    // Each file may have another value under the same word.
    const mayDiffer = varies || column !== name;
    const isSwept = names.some(
      (each) => columnName(each) === column && listOf(spec, each)?.length !== 1,
    );
    if (
      ALWAYS_SHOWN.includes(name) ||
      (mayDiffer &&
        !columns.includes(column) &&
        (yield* isColumn(isSwept ? all : examples, column)))
    )
      columns.push(column);
    if (column !== name) refuseTwoOwners(examples, name);
    yield;
  }
  const [skipReason, isNewRow] = [makeSkipCheck(spec), newRowTest(varying, spec)];
  const points: Point[] = [];
  const skipped: Skipped[] = [];
  yield* times(total, (index) => {
    const point = all[index];
    if (!isNewRow(point)) return;
    const reason = skipReason(point);
    if (reason) skipped.push({ ...labelOf(point, columns), reason });
    else points.push(point);
  });
  if (points.length === 0)
    throw new InputError(`no point of the sweep can run: ${skipped[0].reason}`);

  const digester = pointDigester(spec);
  const digests: string[] = [];
  const duplicates = new Map<string, number[]>();
  yield* times(points.length, (index) => {
    const digest = (digests[index] = digester(points[index]));
    if (!duplicates.get(digest)?.push(index)) duplicates.set(digest, [index]);
  });
  const computed = Array.from(duplicates.values(), ([first]) => first);
  const groups = yield* groupPoints(points, computed, varying, mostPointsPerGroup);
  const groupOf = new Int32Array(points.length);
  groups.forEach((own, group) => own.forEach((point) => (groupOf[point] = group)));
  for (const same of duplicates.values())
    for (const duplicate of same) groupOf[duplicate] = groupOf[same[0]];
  return { points, digests, duplicates, groups, groupOf, skipped, columns };
}

/** What a user should know of a plan before it runs. */
export function planWarnings(spec: Spec, plan: Plan): string[] {
  const rules = spec.pilotAssignment ?? [];
  const isIdle = (point: Point): boolean => point.pilotSymbols >= point.users;
  const warning =
    'every user has a pilot of its own, so all built-in rules of pilotAssignment are alike; set pilotSymbols below users to share pilots';
  const isChosen = rules.some((rule) => rule !== 'index');
  return [
    ...(isChosen && plan.points.every(isIdle) ? [warning] : []),
    ...listRateWarnings(plan.points),
    ...skipWarnings(plan),
  ];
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
function* isColumn(points: readonly Point[], name: SweptName): Steps<boolean> {
  if (keepsRows(name)) return true;
  const values = new Set<unknown>([null]);
  yield* times(
    points.length,
    (index) => values.size > 2 || values.add(labelValue(points[index], name)),
  );
  return values.size > 2;
}

/** A row has one column for each word. */
function refuseTwoOwners(points: readonly Point[], name: SweptName): void {
  for (const point of points) {
    const used = isOption(name) ? listOptionsLike(point, name) : [];
    if (used.length < 2) continue;
    throw new InputError(
      `${used.join(' and ')} go to files of one point, and would share the column ${columnName(name)}; rename one`,
      'options',
    );
  }
}

/** Values of a parameter make one row where it has no effect. */
function newRowTest(varying: readonly SweptName[], spec: Spec): (point: Point) => boolean {
  if (!spec.schemeDigests && varying.every(keepsRows)) return () => true;
  const seen = new Set<string>();
  // Numbers stand for the values, which may be long.
  const numbers = new Map<unknown, number>();
  const numberValue = (value: unknown): number =>
    numbers.get(value) ?? numbers.set(value, numbers.size).size - 1;
  return (point) => {
    const calls = listCalls(point);
    const row = varying.map((name) => numberValue(labelValue(point, name, calls)));
    return seen.size < seen.add(row.join()).size;
  };
}

/** V8 hashes a very long text by its length alone, and a map of such texts is as slow as a list. */
const shorten = (text: string): string => (text.length > LONGEST_MAP_KEY ? sha256(text) : text);

/** Points share jobs if they share their first call of a file, or else their statistics. */
function* groupPoints(
  points: readonly Point[],
  indices: readonly number[],
  varying: readonly SweptName[],
  mostPoints: number,
): Steps<number[][]> {
  const groups: number[][] = [];
  const filling = new Map<string, number[]>();
  yield* times(indices.length, (i) => {
    const index = indices[i];
    const point = points[index];
    const stage = listCalls(point).find((call) => isBefore(call.stage, 'beams'))?.stage ?? 'beams';
    const shared = shorten(viewPoint(point, stage, varying));
    let group = filling.get(shared);
    if (!group || group.length === mostPoints) {
      filling.set(shared, (group = []));
      groups.push(group);
    }
    group.push(index);
  });
  return groups;
}
