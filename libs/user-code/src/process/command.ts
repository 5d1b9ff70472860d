import { delimiter, dirname } from 'node:path';
import { InputError } from '@libs/common';
import { findLanguage } from '../languages.js';
import type { UserFile } from '../user-file.js';
import { splitFolders } from './programs.js';

/** Each core has a process already, and the order of a sum must not depend on the machine. */
const ONE_THREAD = [
  'OMP_NUM_THREADS',
  'OPENBLAS_NUM_THREADS',
  'MKL_NUM_THREADS',
  'BLIS_NUM_THREADS',
  'VECLIB_MAXIMUM_THREADS',
  'NUMEXPR_NUM_THREADS',
];

/** Otherwise glibc returns each large array to the system, and page faults slow NumPy down. */
const KEEP_MEMORY = {
  MALLOC_MMAP_THRESHOLD_: String(32 << 20),
  MALLOC_TRIM_THRESHOLD_: String(256 << 20),
};

export interface Command {
  readonly argv: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** It has the terminal. */
  readonly isInteractive: boolean;
}

/** How to start the process that runs this file. */
export function commandFor({ name, path }: UserFile, isInteractive: boolean): Command {
  if (process.platform === 'win32')
    throw new InputError(`${name} cannot run on Windows itself; use WSL, Linux or macOS`);
  const { PYTHONPATH } = process.env;
  return {
    argv: findLanguage(name).command(name),
    cwd: dirname(path),
    env: {
      ...KEEP_MEMORY,
      ...process.env,
      ...Object.fromEntries(ONE_THREAD.map((variable) => [variable, '1'])),
      // The order of a set of strings must be the same in every process.
      PYTHONHASHSEED: '0',
      PYTHONIOENCODING: 'utf-8:backslashreplace',
      // Its entries are meant from here, and not from the file's folder.
      ...(PYTHONPATH && { PYTHONPATH: splitFolders(PYTHONPATH).join(delimiter) }),
      ...(!isInteractive && { PYTHONBREAKPOINT: '0' }),
    },
    isInteractive,
  };
}
