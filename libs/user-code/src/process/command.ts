import { accessSync, constants, statSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { packagePath } from '@libs/cellfree';
import { SchemeError } from '../scheme-error.js';
import type { SchemeFile } from '../scheme-file.js';

/** Each core has a process already, and the order of a sum must not depend on the machine. */
const ONE_THREAD = [
  'OMP_NUM_THREADS',
  'OPENBLAS_NUM_THREADS',
  'MKL_NUM_THREADS',
  'BLIS_NUM_THREADS',
  'VECLIB_MAXIMUM_THREADS',
  'NUMEXPR_NUM_THREADS',
];

export interface Command {
  readonly argv: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** It has the terminal. */
  readonly isInteractive: boolean;
}

export function builtPath(file: string): string {
  return packagePath('dist', 'libs', 'user-code', 'src', file);
}

/** How to start the process that runs this scheme. */
export function commandFor({ name, path }: SchemeFile, isInteractive: boolean): Command {
  if (process.platform === 'win32')
    throw new SchemeError(`${name} cannot run on Windows itself; use WSL, Linux or macOS`);
  const { PYTHONPATH } = process.env;
  return {
    argv: name.endsWith('.py')
      ? [findPython(name), '-u', '-B', packagePath('python', 'host.py')]
      : [
          process.execPath,
          '--disable-warning=ExperimentalWarning',
          builtPath('javascript/host.js'),
        ],
    cwd: dirname(path),
    env: {
      ...process.env,
      ...Object.fromEntries(ONE_THREAD.map((variable) => [variable, '1'])),
      // The order of a set of strings must be the same in every process.
      PYTHONHASHSEED: '0',
      PYTHONIOENCODING: 'utf-8:backslashreplace',
      // Its entries are meant from here, and not from the scheme's folder.
      ...(PYTHONPATH && { PYTHONPATH: folders(PYTHONPATH).join(delimiter) }),
      ...(!isInteractive && { PYTHONBREAKPOINT: '0' }),
    },
    isInteractive,
  };
}

function findPython(scheme: string): string {
  const { CELLFREE_PYTHON: chosen, VIRTUAL_ENV: environment, PATH = '' } = process.env;
  const onPath = (...names: string[]): string[] =>
    folders(PATH).flatMap((folder) => names.map((name) => join(folder, name)));
  const candidates = chosen
    ? [...(basename(chosen) === chosen ? onPath(chosen) : []), resolve(chosen)]
    : [
        ...(environment ? [resolve(environment, 'bin', 'python')] : []),
        ...onPath('python3', 'python'),
      ];
  const found = candidates.find(isProgram);
  if (found) return found;
  throw new SchemeError(
    chosen
      ? `${scheme} needs Python, but CELLFREE_PYTHON is ${chosen}, which is not a program`
      : `${scheme} needs Python with NumPy, and there is no python3 or python on the PATH; activate an environment, or set CELLFREE_PYTHON`,
  );
}

function folders(list: string): string[] {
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
