import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { solveDrop } from '@libs/cellfree';
import { type DropInput, endSchemes, readScheme, type SchemeFile } from '@libs/schemes';
import { onCleanUp, scratchFolder } from './basics.js';
import { pointOf } from './points.js';

/** The interpreter that the tests' own scripts run in. */
export const PYTHON = process.env.CELLFREE_PYTHON || 'python3';

const found = new Map<string, boolean>();

/** Leaves a test out, and says so, where Python cannot import these modules. */
export function needsPython(
  { task, skip }: { task: { name: string }; skip: (note: string) => void },
  modules = 'numpy',
): void {
  if (!found.has(modules))
    found.set(modules, spawnSync(PYTHON, ['-c', `import ${modules}`]).status === 0);
  if (found.get(modules)) return;
  const note = `needs Python with ${modules}`;
  process.stderr.write(`Left out, as it ${note}: ${task.name}\n`);
  skip(note);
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
