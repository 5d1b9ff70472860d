import { modelObjection, type Point, type Position, type Site } from '@libs/cellfree';
import { InputError } from '../base/input-error.js';
import { count } from '../base/phrases.js';
import type { Value } from '../keys/declaration.js';
import { PARAMETER_NAMES, type ParameterName, PARAMETERS } from '../keys/parameters.js';
import { axesOf, type Spec } from '../spec/spec.js';

/** The parameters of a point that results show. `qos` is null under `qosPerUser`. */
export type PointLabel = Partial<Record<ParameterName, Value | null>>;

export interface Skipped extends PointLabel {
  readonly reason: string;
}

/** The points of a sweep. Stored work refers to them by index, so their order must never change. */
export interface Plan {
  readonly points: readonly Point[];
  /** Indices of points that share their theta, and are solved in the same jobs. */
  readonly networks: readonly (readonly number[])[];
  readonly skipped: readonly Skipped[];
  readonly columns: readonly ParameterName[];
}

const ALWAYS_SHOWN: readonly ParameterName[] = ['aps', 'users', 'apPowerW', 'qos', 'csi', 'scheme'];
const NETWORK_NAMES = PARAMETER_NAMES.filter((name) => !PARAMETERS[name].powerOnly);
/** Bounds the time and the summary of a job. More points than this compute their theta again. */
const MOST_POINTS_PER_NETWORK = 256;
const MOST_REASONS_SHOWN = 3;

export function planSweep(spec: Spec): Plan {
  const all = allPoints(spec);
  const columns = PARAMETER_NAMES.filter(
    (name) => ALWAYS_SHOWN.includes(name) || all.some((point) => point[name] !== all[0][name]),
  );
  const objection = objector(spec);
  const points: Point[] = [];
  const skipped: Skipped[] = [];
  for (const point of all) {
    const reason = objection(point);
    if (reason) skipped.push({ ...labelOf(point, columns), reason });
    else points.push(point);
  }
  if (points.length === 0)
    throw new InputError(`no point of the sweep can run: ${skipped[0].reason}`);
  return { points, networks: groupByNetwork(points), skipped, columns };
}

export function labelOf(point: Point, columns: readonly ParameterName[]): PointLabel {
  const label: PointLabel = {};
  for (const name of columns) label[name] = typeof point[name] === 'object' ? null : point[name];
  return label;
}

export function skipWarnings({ skipped }: Plan): string[] {
  const counts = new Map<string, number>();
  for (const { reason } of skipped) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  const warnings = [...counts].map(
    ([reason, size]) => `skipped ${count(size)} ${size === 1 ? 'point' : 'points'}: ${reason}`,
  );
  return warnings.length <= MOST_REASONS_SHOWN
    ? warnings
    : [
        ...warnings.slice(0, MOST_REASONS_SHOWN),
        `skipped ${count(skipped.length)} points in all; results.json lists them`,
      ];
}

/** Every combination, with or without meaning. */
export function allPoints(spec: Spec): Point[] {
  const axes = axesOf(spec).toReversed();
  // A sweep stored by an earlier release lacks the parameters added since, and gets their defaults.
  const absent = PARAMETER_NAMES.filter((name) => !spec[name]);
  const blank = Object.fromEntries(PARAMETER_NAMES.map((name) => [name, spec[name]?.[0] ?? null]));
  const varying = axes.filter(({ size }) => size > 1);
  const total = varying.reduce((product, { size }) => product * size, 1);
  return Array.from({ length: total }, (_, index) => {
    const values: Record<string, unknown> = { ...blank };
    let rest = index;
    for (const { names, size } of varying) {
      for (const name of names) values[name] = spec[name]?.[rest % size];
      rest = Math.floor(rest / size);
    }
    const point = values as unknown as Point;
    for (const name of absent)
      values[name] = PARAMETERS[name].derive?.(point) ?? PARAMETERS[name].default?.[0] ?? null;
    if (spec.qosPerUser) values.qos = spec.qosPerUser;
    return point;
  });
}

/** Gives a function that says why a point has no meaning, if so. */
function objector(spec: Spec): (point: Point) => string | undefined {
  const outermost = outermostPosition(spec);
  const isPartlyRandom = !spec.apPositions || !spec.userPositions;
  return (point) => {
    const { users, pilotSymbols, coherenceSymbols, areaKm } = point;
    if (pilotSymbols >= coherenceSymbols) {
      return `pilotSymbols (by default, users) must be below coherenceSymbols, got ${pilotSymbols} and ${coherenceSymbols}; raise coherenceSymbols or share pilots`;
    }
    if (spec.qosPerUser && spec.qosPerUser.length !== users) {
      return `qosPerUser has ${spec.qosPerUser.length} rates for ${users} users; give one for each, or set users`;
    }
    if (outermost && (point.wrapAround || isPartlyRandom) && reachM(outermost) > areaKm * 1000) {
      const why = point.wrapAround ? 'wrapAround' : 'placing the other nodes at random';
      return `the position [${outermost.join(', ')}] is outside the square from 0 to ${areaKm * 1000} m, which ${why} needs; shift the positions or raise areaKm${point.wrapAround ? ', or set wrapAround to false' : ''}`;
    }
    return modelObjection(point);
  };
}

/** The side of the smallest square at the origin that holds the position. */
function reachM([x, y]: Position): number {
  return x < 0 || y < 0 ? Infinity : Math.max(x, y);
}

function outermostPosition({ apPositions = [], userPositions = [] }: Site): Position | undefined {
  const positions = [...apPositions, ...userPositions];
  return positions.length > 0
    ? positions.reduce((a, b) => (reachM(b) > reachM(a) ? b : a))
    : undefined;
}

function groupByNetwork(points: readonly Point[]): number[][] {
  const names = NETWORK_NAMES.filter((name) =>
    points.some((point) => point[name] !== points[0][name]),
  );
  const networks: number[][] = [];
  const filling = new Map<string, number[]>();
  points.forEach((point, index) => {
    const key = JSON.stringify(names.map((name) => point[name]));
    let network = filling.get(key);
    if (!network || network.length === MOST_POINTS_PER_NETWORK) {
      filling.set(key, (network = []));
      networks.push(network);
    }
    network.push(index);
  });
  return networks;
}
