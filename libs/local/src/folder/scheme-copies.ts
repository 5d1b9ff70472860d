import { cpSync, existsSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { STAGES } from '@libs/cellfree';
import { InputError } from '@libs/common';
import { listNamedFiles, revisedSpec, type Spec } from '@libs/sweep';
import { findAllowed, readContents, readUserFile } from '@libs/user-code';
import { draftPath, makeFolder, renameDurably, syncTree, writeContent } from './files.js';

const SCHEMES = 'schemes';

/** From the result folder. Each version has a folder, with the files that it declares. */
const placeOf = (digest: string): string => `${SCHEMES}/${digest.slice(0, 12)}`;

function isWhole(copy: string, digest: string): boolean {
  try {
    return readUserFile(copy).digest === digest;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Copies the user's files into its folder, as this process read them or from other folders. */
export async function keepSchemes(
  folder: string,
  { schemeDigests = {} }: Spec,
  others: readonly string[] = [],
): Promise<void> {
  for (const [name, digest] of Object.entries(schemeDigests)) {
    const copy = join(folder, placeOf(digest));
    const file = findAllowed(name, digest);
    const kept = others
      .map((other) => join(other, placeOf(digest)))
      .find((path) => isWhole(join(path, name), digest));
    if (isWhole(join(copy, name), digest) || (!file && !kept)) continue;
    const draft = draftPath(copy);
    rmSync(draft, { recursive: true, force: true });
    // The same version may be here under another name.
    for (const from of [copy, kept])
      if (from && existsSync(from)) cpSync(from, draft, { recursive: true });
    for (const part of file ? readContents(file) : []) {
      makeFolder(dirname(join(draft, part.name)));
      await writeContent(join(draft, part.name), part.bytes);
    }
    syncTree(draft);
    rmSync(copy, { recursive: true, force: true });
    renameDurably(draft, copy);
  }
}

/** Lets the spec.yaml of results that are set aside in a subfolder find its schemes. */
export function shareSchemes(folder: string, subfolder: string): void {
  if (!existsSync(join(folder, SCHEMES)) || existsSync(join(subfolder, SCHEMES))) return;
  try {
    symlinkSync(join('..', SCHEMES), join(subfolder, SCHEMES), 'dir');
  } catch {
    cpSync(join(folder, SCHEMES), join(subfolder, SCHEMES), { recursive: true });
    syncTree(join(subfolder, SCHEMES));
  }
}

/** The sweep as a file in this folder must give it: with the paths of the copies that are there. */
export function withSchemeCopies(spec: Spec, folder: string): Spec {
  const { schemeDigests = {} } = spec;
  const locate = (name: string): string => {
    const copy = Object.hasOwn(schemeDigests, name) && `./${placeOf(schemeDigests[name])}/${name}`;
    return copy && existsSync(join(folder, copy)) ? copy : name;
  };
  const located = [...listNamedFiles(spec).values()].flat().map((stage) => {
    const { parameter } = STAGES[stage];
    const rules = spec[parameter] ?? [];
    return [parameter, typeof rules === 'string' ? locate(rules) : rules.map(String).map(locate)];
  });
  return revisedSpec(spec, Object.fromEntries(located) as Partial<Spec>);
}
