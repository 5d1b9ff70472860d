import { createHash } from 'node:crypto';
import type { Point } from '@libs/cellfree';
import { allPoints } from './plan.js';
import { PARAMETER_NAMES, PARAMETERS } from '../keys/parameters.js';
import type { Spec } from '../spec/spec.js';

/**
 * A digest of what decides the points and their drops, apart from the kernel. Defaults are left
 * out, so that a parameter added by a later release does not change it.
 */
export function sweepHash(spec: Spec): string {
  let points: Point[] | undefined;
  const changed = PARAMETER_NAMES.filter((name) => {
    const [given, { derive, default: declared }] = [spec[name], PARAMETERS[name]];
    if (derive && given?.length === 1)
      return (points ??= allPoints(spec)).some((point) => derive(point) !== given[0]);
    return given !== undefined && JSON.stringify(given) !== JSON.stringify(declared);
  });
  const { seed, qosPerUser, together, apPositions, userPositions } = spec;
  const values = changed.map((name) => [name, spec[name]]);
  const text = JSON.stringify({ values, seed, qosPerUser, together, apPositions, userPositions });
  return createHash('sha256').update(text).digest('hex');
}

/** The name as part of a file name or a header, on any system. */
export function safeName(name: string): string {
  const ascii = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w.]+/g, '-');
  return ascii.slice(0, 60).replace(/^[-.]+|[-.]+$/g, '') || 'sweep';
}
