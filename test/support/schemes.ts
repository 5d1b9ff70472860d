import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { solveDrop } from '@libs/cellfree';
import { type DropInput, endSchemes, readScheme, type SchemeFile } from '@libs/user-code';
import { onCleanUp, scratchFolder } from './basics.js';
import { pointOf } from './points.js';

/** The processes that tests start are not given CELLFREE_PYTHON, and so find this one. */
export const PYTHON = 'python3';

const found = new Map<string, boolean>();

/** Where Python cannot import these modules, it says what is therefore left out. */
export function hasPython(leftOut: string, modules = 'numpy'): boolean {
  const has = found.get(modules) ?? spawnSync(PYTHON, ['-c', `import ${modules}`]).status === 0;
  found.set(modules, has);
  if (!has) process.stderr.write(`Left out, for want of Python with ${modules}: ${leftOut}\n`);
  return has;
}

/** Skips the test without them. */
export function needsPython(
  { task, skip }: { task: { name: string }; skip: () => void },
  modules?: string,
): void {
  if (!hasPython(task.name, modules)) skip();
}

/** A new folder with these files. */
export function folderWith(files: Record<string, string | Uint8Array>): string {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The first of these files, as a scheme. */
export function schemeOf(files: Record<string, string | Uint8Array>): SchemeFile {
  const file = readScheme(join(folderWith(files), Object.keys(files)[0]));
  onCleanUp(endSchemes);
  return file;
}

/** A drop of a small network, unless `values` say otherwise. */
export function dropOf(number: number, values: object = {}, options = {}): DropInput {
  const point = pointOf({ aps: 8, users: 3, scheme: 'equal-power', ...values });
  const { layout, statistics } = solveDrop({ key: { seed: 1, drop: number }, kernel: 'wasm' }, [
    point,
  ]);
  return { statistics, gainsDb: layout.gainsDb, point, options, seed: 1, number };
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
