import { DECLARATIONS } from '../keys/keys.js';
import { isParameter } from '../keys/parameters.js';
import { revisedSpec, type Spec } from '../spec/spec.js';

/** A stored sweep, with the defaults of the keys that were added since its release. */
export function upgradedSpec(stored: Spec): Spec {
  const added = Object.entries(DECLARATIONS).flatMap(([key, { default: declared }]) => {
    if (!declared || key in stored || (key === 'qos' && stored.qosPerUser)) return [];
    return [[key, isParameter(key) ? declared : declared[0]]];
  });
  return revisedSpec(stored, Object.fromEntries(added) as Partial<Spec>);
}
