import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const PACKAGE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"]((?:@[\w.-]+\/)?\w[\w.-]*)[/'"]/g;

/** Of Node, and of the packages that the file imports. */
export function listVersions(path: string, source: string): Record<string, string> {
  const versions: Record<string, string> = { Node: process.versions.node };
  for (const [, name] of source.matchAll(PACKAGE_IMPORT)) {
    const folders = createRequire(path).resolve.paths(name) ?? [];
    const found = folders.map((folder) => join(folder, name, 'package.json')).find(existsSync);
    if (found)
      versions[name] = String(
        (JSON.parse(readFileSync(found, 'utf8')) as { version?: string }).version,
      );
  }
  return versions;
}
