import { PARAMETER_NAMES, PARAMETERS } from '../keys/parameters.js';
import type { Spec } from '../spec/spec.js';
import { sha256 } from './identity.js';
import { onlyStated } from './stated.js';

/**
 * A digest of what decides the points and their drops, apart from the kernel and the versions of
 * the user's files. Defaults are left
 * out, so that a parameter added by a later release does not change it.
 */
export function sweepHash(spec: Spec): string {
  const stated = onlyStated(spec);
  const changed = PARAMETER_NAMES.filter(
    (name) =>
      spec[name] !== undefined &&
      !stated.includes(name) &&
      JSON.stringify(spec[name]) !== JSON.stringify(PARAMETERS[name].default),
  );
  const { seed, qosPerUser, together, apPositions, userPositions, options, modelCsi } = spec;
  const values = changed.map((name) => [name, spec[name]]);
  return sha256(
    JSON.stringify({
      values,
      seed,
      qosPerUser,
      together,
      apPositions,
      userPositions,
      options,
      modelCsi,
    }),
  );
}
