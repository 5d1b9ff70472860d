import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** Holds the digest of the sources that dist was built from. */
export const STAMP = join('dist', '.built-from');

const FOLDERS = ['apps', 'libs', 'bench', 'scripts', join('test', 'support')];
const FILES = ['package-lock.json', 'tsconfig.json', 'tsconfig.build.json'];

/** @returns {string} A digest of all that the build reads, relative to the working folder. */
export function sourceDigest() {
  const inFolders = FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  );
  const hash = createHash('sha256');
  for (const path of [...FILES, ...inFolders.sort()]) {
    if (statSync(path).isFile() && !path.endsWith('.spec.ts'))
      hash.update(path).update(readFileSync(path));
  }
  return hash.digest('hex');
}
