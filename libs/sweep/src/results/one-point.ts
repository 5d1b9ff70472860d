import type { Point } from '@libs/cellfree';
import { InputError } from '../base/input-error.js';
import { planSweep } from '../plan/plan.js';
import { axesOf, type Spec } from '../spec/spec.js';

/** In place of the defaults that have several values. */
export const ONE_POINT = { csi: ['imperfect'], scheme: ['max-ee'] };

export function onlyPoint(spec: Spec): Point {
  const swept = axesOf(spec).flatMap(({ names, size }) => (size > 1 ? names : []));
  if (swept.length > 0) {
    const example = swept.map((name) => `--set ${name}=${spec[name]?.[0]}`).join(' ');
    throw new InputError(
      `this takes one point, but there are several values of ${swept.join(', ')}; choose one, as in ${example}`,
      swept[0],
    );
  }
  return planSweep(spec).points[0];
}
