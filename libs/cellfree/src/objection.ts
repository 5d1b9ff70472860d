import type { Point } from './model.js';
import { schemeObjection } from './power-control/index.js';
import { PRECODERS } from './precoding/precoders.js';

/** Why the model gives a point no meaning, if so, and the nearest point that has one. */
export function modelObjection(point: Point): string | undefined {
  return schemeObjection(point) ?? PRECODERS[point.precoder].objection(point);
}
