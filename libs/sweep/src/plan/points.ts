import type { Point, Site } from '@libs/cellfree';
import { copierOf } from '../base/records.js';
import type { Value } from '../keys/declaration.js';
import { PARAMETER_NAMES, type ParameterName, PARAMETERS } from '../keys/parameters.js';
import { axesOf, type Spec } from '../spec/spec.js';

/** The parameters of a point that results show. One that has no single value there is null. */
export type PointLabel = Partial<Record<ParameterName, Value | null>>;

/** What a parameter is at this point if the sweep does not give it. */
export function defaultAt(point: Point, name: ParameterName): Value | null {
  const { derive, default: declared } = PARAMETERS[name];
  return derive?.(point) ?? declared?.[0] ?? null;
}

export function hasEffect(point: Point, name: ParameterName, site: Site): boolean {
  return PARAMETERS[name].matters?.(point, site) ?? true;
}

/** Gives a function that makes a point of the sweep from its values along the axes. */
export function pointMaker(spec: Spec): (swept: PointLabel) => Point {
  // A sweep stored by an earlier release lacks the parameters added since, and gets their defaults.
  const absent = PARAMETER_NAMES.filter((name) => !spec[name]);
  const blank = copierOf<unknown>(
    Object.fromEntries(PARAMETER_NAMES.map((name) => [name, spec[name]?.[0] ?? null])),
  );
  return (swept) => {
    const values: Record<string, unknown> = Object.assign(blank(), swept);
    const point = values as unknown as Point;
    for (const name of absent) values[name] = defaultAt(point, name);
    if (spec.qosPerUser) values.qos = spec.qosPerUser;
    return point;
  };
}

/** Every combination, with or without meaning. */
export function allPoints(spec: Spec): Point[] {
  const varying = axesOf(spec)
    .filter(({ size }) => size > 1)
    .reverse();
  const total = varying.reduce((product, { size }) => product * size, 1);
  const pointAt = pointMaker(spec);
  return Array.from({ length: total }, (_, index) => {
    const swept: PointLabel = {};
    let rest = index;
    for (const { names, size } of varying) {
      for (const name of names) swept[name] = spec[name]?.[rest % size];
      rest = Math.floor(rest / size);
    }
    return pointAt(swept);
  });
}

/** `qos` is null under `qosPerUser`, and so is a parameter that has no effect on the point. */
export function labelValue(point: Point, name: ParameterName): Value | null {
  const value = point[name];
  const isShown = PARAMETERS[name].keepsRows === true || hasEffect(point, name, {});
  return isShown && typeof value !== 'object' ? value : null;
}

export function labelOf(point: Point, columns: readonly ParameterName[]): PointLabel {
  const label: PointLabel = {};
  for (const name of columns) label[name] = labelValue(point, name);
  return label;
}
