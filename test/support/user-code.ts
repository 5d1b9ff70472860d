import { join } from 'node:path';
import { packagePath } from '@libs/cellfree';
import { endHosts } from '@libs/user-code';
import { toEntries, type DropSolution, replayDrop, withUserFiles } from '@libs/sweep';
import { onCleanUp } from './basics.js';
import { folderWith } from './schemes.js';

export const fixture = (name: string): string => packagePath('test', 'fixtures', 'schemes', name);

/** A drop of one point, whose files are relative to `folder`. */
export function solveWith(folder: string, values: object, drop = 0): DropSolution {
  onCleanUp(endHosts);
  return replayDrop(drop, withUserFiles({ entries: toEntries(values) }, folder));
}

/** The path of a new file with this text. */
export function fileWith(name: string, text: string): string {
  return join(folderWith({ [name]: text }), name);
}
