import { isAbsolute, join } from 'node:path';
import { InputError } from '@libs/common';
import { allowFile, isUserCodePath } from '@libs/user-code';
import { DECLARATIONS, findKey, type Key } from '../keys/keys.js';
import type { Entry, Sources } from './entry.js';
import { baseName, ruleItems } from './user-code.js';

const KEYS = (Object.keys(DECLARATIONS) as Key[]).filter((key) => DECLARATIONS[key].takesFile);

/** The paths of the user's files that a sweep names. One in `entries` is relative to `folder`. */
export function listUserPaths({ entries = [], overrides = [] }: Sources, folder = '.'): string[] {
  return KEYS.flatMap((key) => {
    const isOfKey = (entry: Entry): boolean => findKey(entry.key) === key;
    const overriding = overrides.findLast(isOfKey);
    return ruleItems((overriding ?? entries.find(isOfKey))?.value)
      .filter((item): item is string => typeof item === 'string' && isUserCodePath(item))
      .map((path) => (overriding || isAbsolute(path) ? path : join(folder, path)));
  });
}

/**
 * Reads the user's files that a sweep names, and lets this process run them. It is only for a sweep
 * from whoever started the process.
 */
export function withUserFiles(sources: Sources, folder = '.'): Sources {
  const digests = new Map<string, string>();
  for (const path of new Set(listUserPaths(sources, folder))) {
    const [name, { digest }] = [baseName(path), allowFile(path)];
    if ((digests.get(name) ?? digest) !== digest)
      throw new InputError(
        `two files are called ${name}; results know them by that, so rename one`,
      );
    digests.set(name, digest);
  }
  if (digests.size === 0) return sources;
  const value = Object.fromEntries(digests);
  return { ...sources, overrides: [...(sources.overrides ?? []), { key: 'schemeDigests', value }] };
}
