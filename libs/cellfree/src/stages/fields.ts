import { isPerLink, isUplink } from '../beams/direction.js';
import type { Point } from '../power-control/index.js';
import { type NamedArray, scalar } from './arrays.js';
import type { Field, Step } from './stage.js';
import { STAGE_NAMES, type StageName, STAGES } from './table.js';

/** What a function of this stage may find in `drop`, from the stages before it. */
export function listFields(stage: StageName): [name: string, field: Field][] {
  return STAGE_NAMES.slice(0, STAGE_NAMES.indexOf(stage)).flatMap((name) =>
    Object.entries(STAGES[name].gives),
  );
}

export function listPresentFields(stage: StageName, step: Step): [name: string, field: Field][] {
  return listFields(stage).filter(([, { has }]) => has?.(step) ?? true);
}

export function fieldShape(
  { shape, perLinkShape = shape, uplinkShape = shape }: Field,
  point: Point,
): number[] {
  const sizes = { M: point.aps, K: point.users, N: point.antennas, 2: 2 };
  return (isUplink(point) ? uplinkShape : isPerLink(point) ? perLinkShape : shape).map(
    (size) => sizes[size],
  );
}

export function readField(name: string, field: Field, step: Step): NamedArray | string | null {
  const values = field.of(step);
  if (typeof values === 'number') return scalar(name, values);
  if (values === null || typeof values === 'string') return values;
  const { isComplex, isIndex } = field;
  return { name, shape: fieldShape(field, step.point), values, isComplex, isIndex };
}
