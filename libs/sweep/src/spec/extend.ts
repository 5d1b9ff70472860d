import { InputError, show } from '@libs/common';
import { DROPS_FOR_PRECISION } from '../keys/settings.js';
import { findKey } from '../keys/keys.js';
import { toEntries, type Entry } from '../input/entry.js';
import { resolveSpec } from './resolve.js';
import type { Spec } from './spec.js';

/** The sweep with more drops or a finer precision. An extension never asks for less. */
export function extendSpec(spec: Spec, changes: readonly Entry[]): Spec {
  const keys = changes.map(({ key }) => findKey(key));
  if (keys.length === 0 || keys.some((key) => key !== 'drops' && key !== 'precision')) {
    throw new InputError(
      `an extension takes drops, precision or both, got ${show(changes.map(({ key }) => key))}`,
    );
  }
  // The drops of a sweep without precision were its size, and would be a useless cap.
  const needsCap = spec.precision === undefined && !keys.includes('drops');
  const drops = needsCap ? Math.max(spec.drops, DROPS_FOR_PRECISION) : spec.drops;
  const kept = toEntries({ ...spec, drops }).filter(({ key }) => !keys.includes(findKey(key)));
  const extended = resolveSpec({ entries: [...kept, ...changes], isStored: true }).spec;
  if (extended.drops < spec.drops) {
    throw new InputError(
      `drops must be at least the ${spec.drops} that the sweep has, got ${extended.drops}; give the new total`,
      'drops',
    );
  }
  if (spec.precision !== undefined && (extended.precision ?? 0) > spec.precision) {
    throw new InputError(
      `precision must be at most the ${spec.precision} that the sweep has, got ${extended.precision}`,
      'precision',
    );
  }
  return extended;
}
