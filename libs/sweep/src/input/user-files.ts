import { isAbsolute, join, resolve } from 'node:path';
import { InputError } from '@libs/common';
import { allowFile, isUserCodePath, type UserFile } from '@libs/user-code';
import { DECLARATIONS, findKey, type Key } from '../keys/keys.js';
import type { Entry, Sources } from './entry.js';
import { baseName, ruleItems } from './user-code.js';

const KEYS = (Object.keys(DECLARATIONS) as Key[]).filter((key) => DECLARATIONS[key].takesFile);

/** The paths of the user's files that a sweep names. One in `entries` is relative to `folder`. */
export function listUserPaths({ entries = [], overrides = [] }: Sources, folder = '.'): string[] {
  return KEYS.flatMap((key) => {
    const isOfKey = (entry: Entry): boolean => findKey(entry.key) === key;
    const overriding = overrides.findLast(isOfKey);
    return ruleItems((overriding ?? entries.find(isOfKey))?.value, key)
      .filter((item): item is string => typeof item === 'string' && isUserCodePath(item))
      .map((path) => (overriding || isAbsolute(path) ? path : join(folder, path)));
  });
}

/** A result folder keeps each version of a file under the first digits of its digest. */
const COPY = /[/\\]schemes[/\\]([0-9a-f]{12})[/\\][^/\\]+$/;

/** Otherwise a damaged copy would pass for a new version, and its results would replace the right ones. */
function refuseChangedCopy(path: string, { digest, files }: UserFile): void {
  const version = COPY.exec(resolve(path))?.[1];
  if (version === undefined || digest.startsWith(version)) return;
  const declared = files.slice(1).map(({ name }) => name);
  const others =
    declared.length > 0 ? `, or a file that it declares (${declared.join(', ')}),` : '';
  throw new InputError(
    `${path}${others} has changed since a run copied it there; run your own sweep file to restore the copy, or move the changed file to another folder and name it there`,
  );
}

/**
 * Reads the user's files that a sweep names, and lets this process run them. It is only for a sweep
 * from whoever started the process.
 */
export function withUserFiles(sources: Sources, folder = '.'): Sources {
  const digests = new Map<string, string>();
  for (const path of new Set(listUserPaths(sources, folder))) {
    const file = allowFile(path);
    const [name, { digest }] = [baseName(path), file];
    refuseChangedCopy(path, file);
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
