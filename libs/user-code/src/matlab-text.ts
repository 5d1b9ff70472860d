import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '@libs/common';
import { plainText, type UserFile } from './user-file.js';

/** A struct cannot fetch a field when it is read, nor report a change, so the text must tell. */
export interface MatlabText {
  /** The names in the file, in those that it declares, and in the neighbours that they call. */
  readonly words: ReadonlySet<string>;
  /** The paths of those neighbours. */
  readonly neighbours: readonly string[];
  /** The fields of `drop` to which the file assigns. */
  readonly assigned: readonly string[];
}

const COMMENT_LINE = /^[ \t]*[%#].*$/gm;
const ASSIGNMENT = /(?:^|[;,])[ \t]*drop\.(\w+)[ \t]*(?:\([^=\n]*\))?[ \t]*=(?!=)/gm;

const readCode = (bytes: Uint8Array): string =>
  plainText(bytes).toString().replace(COMMENT_LINE, '');

export function checkMatlabName(name: string): void {
  if (!/^[A-Za-z]\w{0,62}\.m$/.test(name)) {
    throw new InputError(
      `${name} is not the name of a function in MATLAB; rename it to letters, digits and underscores, with a letter first`,
    );
  }
}

export function scanMatlab({ name, path, source, files }: UserFile): MatlabText {
  checkMatlabName(name);
  const folder = dirname(path);
  const beside = new Set(readdirSync(folder));
  const paths = new Set(files.map((part) => part.path).filter((each) => each.endsWith('.m')));
  const words = new Set<string>();
  // The set grows while it is walked.
  for (const each of paths) {
    const code = readCode(each === path ? source : readFileSync(each));
    for (const [word] of code.matchAll(/[A-Za-z]\w*/g)) words.add(word);
    for (const [word] of code.matchAll(/(?<![.\w])[A-Za-z]\w*/g))
      if (beside.has(`${word}.m`)) paths.add(join(folder, `${word}.m`));
  }
  const assigned = [...readCode(source).matchAll(ASSIGNMENT)].map(([, field]) => field);
  return { words, neighbours: [...paths], assigned };
}
