import { accessSync, constants, statSync } from 'node:fs';
import { basename, delimiter, join, resolve } from 'node:path';
import { packagePath } from '@libs/cellfree';
import { InputError } from '@libs/common';

const HOSTS = {
  python: 'python/host.py',
  javascript: 'dist/libs/user-code/src/javascript/host.js',
  matlab: 'libs/user-code/matlab',
  relay: 'dist/libs/user-code/src/process/relay.js',
};

export const hostPath = (host: keyof typeof HOSTS): string => packagePath(HOSTS[host]);

export function splitFolders(list: string): string[] {
  return list.split(delimiter).map((folder) => resolve(folder));
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function onPath(...names: string[]): string[] {
  return splitFolders(process.env.PATH ?? '').flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
}

/** The program that `variable` names, or else the first of the usual ones. */
function findProgram(
  variable: string,
  usual: readonly string[],
  need: string,
  lack: string,
): string {
  const chosen = process.env[variable];
  const candidates = chosen
    ? [...(basename(chosen) === chosen ? onPath(chosen) : []), resolve(chosen)]
    : usual;
  const found = candidates.find(isProgram);
  if (found) return found;
  throw new InputError(
    chosen
      ? `${need}, but ${variable} is ${chosen}, which is not a program`
      : `${need}, and ${lack}, or set ${variable}`,
  );
}

export function findPython(file: string): string {
  const { VIRTUAL_ENV: environment } = process.env;
  return findProgram(
    'CELLFREE_PYTHON',
    [
      ...(environment ? [resolve(environment, 'bin', 'python')] : []),
      ...onPath('python3', 'python'),
    ],
    `${file} needs Python with NumPy`,
    'there is no python3 or python on the PATH; activate an environment',
  );
}

export function findMatlab(file: string): string {
  return findProgram(
    'CELLFREE_MATLAB',
    [...onPath('octave'), ...onPath('matlab')],
    `${file} needs Octave or MATLAB`,
    'there is no octave or matlab on the PATH; install one',
  );
}
