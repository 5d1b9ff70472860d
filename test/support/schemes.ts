import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  type DropOutcome,
  type FileCaller,
  type Point,
  type SolvedDrop,
  solveDrop,
} from '@libs/cellfree';
import {
  callFunction,
  endHosts,
  readUserFile,
  type RunSettings,
  type UserFile,
} from '@libs/user-code';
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
export function schemeOf(files: Record<string, string | Uint8Array>): UserFile {
  const file = readUserFile(join(folderWith(files), Object.keys(files)[0]));
  onCleanUp(endHosts);
  return file;
}

/** One drop at one point. */
export interface DropInput extends Pick<SolvedDrop, 'statistics'> {
  readonly gainsDb: Float64Array;
  readonly point: Point;
  readonly options: object;
  readonly number: number;
}

/** A drop of a small network, unless `values` say otherwise. */
export function dropOf(number: number, values: object = {}, options = {}): DropInput {
  const point = pointOf({ aps: 8, users: 3, scheme: 'equal-power', ...values });
  const { layout, statistics } = solveDrop({ key: { seed: 1, drop: number }, kernel: 'wasm' }, [
    point,
  ]);
  return { statistics, gainsDb: layout.gainsDb, point, options, number };
}

/** The outcome of that drop with this file as its scheme. */
export function runScheme(
  file: UserFile,
  { point, options, number }: DropInput,
  settings?: RunSettings,
): DropOutcome {
  const callFile: FileCaller = (_, stage, step) =>
    callFunction(file, { stage, step, point, options }, settings);
  const own = { ...point, scheme: file.name as Point['scheme'] };
  return solveDrop({ key: { seed: 1, drop: number }, kernel: 'wasm', callFile }, [own]).outcomes[0];
}

/** Skips the test without Octave. */
export function needsOctave({ task, skip }: { task: { name: string }; skip: () => void }): void {
  if (!found.has('octave'))
    found.set('octave', spawnSync('octave-cli', ['--version']).status === 0);
  if (found.get('octave')) return;
  process.stderr.write(`Left out, for want of Octave: ${task.name}\n`);
  skip();
}

/** Skips the test without the language of each of these files. */
export function needsLanguages(
  context: Parameters<typeof needsOctave>[0],
  ...files: string[]
): void {
  if (files.some((name) => name.endsWith('.py'))) needsPython(context);
  if (files.some((name) => name.endsWith('.m'))) needsOctave(context);
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
