import type { Point } from '@libs/cellfree';
import type { Value } from '../keys/declaration.js';
import { PARAMETER_NAMES, type ParameterName, PARAMETERS } from '../keys/parameters.js';
import { revisedSpec, type Spec } from '../spec/spec.js';
import type { Plan } from './plan.js';
import { allPoints, hasEffect } from './points.js';

/** For each parameter that the sweep leaves to follow from others, the values that its points use. */
export function derivedValues(spec: Spec, { points }: Plan): [ParameterName, Value[]][] {
  return PARAMETER_NAMES.filter((name) => !spec[name] && PARAMETERS[name].derive).map((name) => {
    const used = new Set<Value>();
    for (const point of points) {
      const value = point[name] as Value | null;
      if (value !== null && !used.has(value) && hasEffect(point, name, spec)) used.add(value);
    }
    return [name, [...used]];
  });
}

/**
 * The same sweep, with each derived value stated that all its combinations share. One that differs
 * between points is a column of the results.
 */
export function statedSpec(spec: Spec, plan: Plan): Spec {
  const all = plan.skipped.length > 0 ? allPoints(spec) : plan.points;
  const stated = derivedValues(spec, plan).filter(
    ([name, values]) => values.length === 1 && all.every((point) => point[name] === values[0]),
  );
  return revisedSpec(spec, Object.fromEntries(stated));
}

/** The parameters to which a sweep gives just the value that would follow from the others. */
export function onlyStated(spec: Spec): ParameterName[] {
  let points: Point[] | undefined;
  return PARAMETER_NAMES.filter((name) => {
    const [given, { derive }] = [spec[name], PARAMETERS[name]];
    if (!derive || given?.length !== 1) return false;
    return (points ??= allPoints(spec)).every((point) => derive(point) === given[0]);
  });
}
