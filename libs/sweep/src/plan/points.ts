import { fileAt, isReplaced, isWithin, type Point, type Site, STAGES } from '@libs/cellfree';
import { makeCopier } from '../base/records.js';
import type { Value } from '../keys/declaration.js';
import { isOption, type SweptName } from '../keys/options.js';
import { PARAMETER_NAMES, type ParameterName, PARAMETERS, scopeAt } from '../keys/parameters.js';
import { axesOf, listOf, type Spec, sweptNames } from '../spec/spec.js';
import { type Call, listCalls, listOptionsLike, optionValue } from './calls.js';

/** The parameters of a point that results show. One that has no single value there is null. */
export type PointLabel = Partial<Record<SweptName, Value | null>>;

/** A sweep's points carry its options too, each under its full name. */
export function valueAt(point: Point, name: SweptName): Value | readonly number[] | null {
  return (point as unknown as Record<SweptName, Value>)[name];
}

/** What a parameter is at this point if the sweep does not give it. */
export function defaultAt(point: Point, name: ParameterName): Value | null {
  const { derive, default: declared } = PARAMETERS[name];
  return derive?.(point) ?? declared?.[0] ?? null;
}

function isIdle(point: Point, name: ParameterName): boolean {
  const { partOf } = PARAMETERS[name];
  return partOf !== undefined && isReplaced(point, partOf);
}

/** A user's function may read any parameter that it sees and that results show. */
export function hasEffect(point: Point, name: SweptName, site: Site): boolean {
  if (isOption(name)) return listOptionsLike(point, name).includes(name);
  if (isIdle(point, name)) return false;
  const { matters, keepsRows } = PARAMETERS[name];
  if (!matters || matters(point, site)) return true;
  const isSeen = ({ stage }: Call): boolean => isWithin(scopeAt(point, name), STAGES[stage].shows);
  return keepsRows === true && listCalls(point).some(isSeen);
}

/** Whether its values give a row each, even where they have no effect. */
export function keepsRows(name: SweptName): boolean {
  return !isOption(name) && (PARAMETERS[name].keepsRows ?? !PARAMETERS[name].matters);
}

/** Gives a function that makes a point of the sweep from its values along the axes. */
export function pointMaker(spec: Spec): (swept: PointLabel) => Point {
  // A sweep stored by an earlier release lacks the parameters added since, and gets their defaults.
  const absent = PARAMETER_NAMES.filter((name) => !spec[name]);
  const blank = makeCopier<unknown>(
    Object.fromEntries(sweptNames(spec).map((name) => [name, listOf(spec, name)?.[0] ?? null])),
  );
  return (swept) => {
    const values: Record<string, unknown> = Object.assign(blank(), swept);
    const point = values as unknown as Point;
    if (spec.measures) values.measures = spec.measures;
    if (spec.modelCsi && fileAt(point, 'simulate')) values.csi = spec.modelCsi;
    for (const name of absent) values[name] = defaultAt(point, name);
    if (spec.qosPerUser) values.qos = spec.qosPerUser;
    return point;
  };
}

/** Every combination, with or without meaning. */
export function allPoints(spec: Spec): Point[] {
  const { total, at } = combinations(spec);
  return Array.from({ length: total }, (_, index) => at(index));
}

export function combinations(spec: Spec): { total: number; at: (index: number) => Point } {
  const varying = axesOf(spec)
    .filter(({ size }) => size > 1)
    .reverse();
  const total = varying.reduce((product, { size }) => product * size, 1);
  const pointAt = pointMaker(spec);
  const at = (index: number): Point => {
    const swept: PointLabel = {};
    let rest = index;
    for (const { names, size } of varying) {
      for (const name of names) swept[name] = listOf(spec, name)?.[rest % size];
      rest = Math.floor(rest / size);
    }
    return pointAt(swept);
  };
  return { total, at };
}

/** `qos` is null under `qosPerUser`, and so is a parameter that has no effect on the point. */
export function labelValue(point: Point, name: SweptName, calls?: Call[]): Value | null {
  if (isOption(name)) {
    const used = listOptionsLike(point, name, calls).at(0);
    return used ? optionValue(point, used) : null;
  }
  const value = valueAt(point, name);
  const isShown = keepsRows(name) ? !isIdle(point, name) : hasEffect(point, name, {});
  return isShown && typeof value !== 'object' ? value : null;
}

export function labelOf(point: Point, columns: readonly SweptName[]): PointLabel {
  const label: PointLabel = {};
  const calls = columns.some(isOption) ? listCalls(point) : undefined;
  for (const name of columns) label[name] = labelValue(point, name, calls);
  return label;
}
