import { isAbsolute, join } from 'node:path';
import { InputError } from '@libs/common';
import { isSchemePath } from '@libs/user-code';
import { allowScheme } from '../base/allowed-schemes.js';
import { findKey } from '../keys/keys.js';
import type { Entry, Sources } from './entry.js';
import { schemeItems, schemeName } from './own-schemes.js';

/**
 * Reads the files that `scheme` names, and lets this process run them. It is only for a sweep from
 * whoever started the process. A path in `entries` is relative to `folder`.
 */
export function withSchemeFiles(sources: Sources, folder = '.'): Sources {
  const { entries = [], overrides = [] } = sources;
  const isScheme = ({ key }: Entry): boolean => findKey(key) === 'scheme';
  const overriding = overrides.findLast(isScheme);
  const paths = schemeItems((overriding ?? entries.find(isScheme))?.value)
    .filter((item): item is string => typeof item === 'string' && isSchemePath(item))
    .map((path) => (overriding || isAbsolute(path) ? path : join(folder, path)));
  if (paths.length === 0) return sources;
  const digests = new Map<string, string>();
  for (const path of paths) {
    const [name, { digest }] = [schemeName(path), allowScheme(path)];
    if ((digests.get(name) ?? digest) !== digest)
      throw new InputError(
        `two schemes are called ${name}; results know them by that, so rename one`,
        'scheme',
      );
    digests.set(name, digest);
  }
  const value = Object.fromEntries(digests);
  return { ...sources, overrides: [...overrides, { key: 'schemeDigests', value }] };
}
