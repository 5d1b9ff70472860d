import { CommanderError } from 'commander';
import { InputError } from '@libs/common';
import { runWithinAddressLimit } from './address-limit.js';
import { Interrupted } from './interruption.js';
import { printable } from './terminal/output.js';

const EXIT = { done: 0, failure: 1, badInput: 2, interrupted: 130 };
const FULL_DISK =
  '. The disk is full: make room and run the same command, which goes on from what is saved';
const ADVICE: Partial<Record<string, string>> = {
  ENOSPC: FULL_DISK,
  EDQUOT: FULL_DISK,
  EFBIG: FULL_DISK,
  EROFS: '. Choose a place that can be written to, and copy there what is saved',
};

/** Shows an error, and gives the exit status for it. */
export function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  const { name, message, code = '', stack } = error as NodeJS.ErrnoException;
  if (error instanceof Interrupted) {
    console.error(printable(message));
    return EXIT.interrupted;
  }
  if (name === 'AbortError') return EXIT.interrupted;
  const advice = ADVICE[code] ?? '';
  console.error(
    process.env.CELLFREE_LOG_LEVEL === 'debug' ? stack : printable(`error: ${message}${advice}`),
  );
  return error instanceof InputError ? EXIT.badInput : EXIT.failure;
}

export async function runCommandLine(args: readonly string[]): Promise<number> {
  const status = await runWithinAddressLimit();
  if (status !== undefined) return status;
  const { createProgram } = await import('./program.js');
  return createProgram()
    .parseAsync(args, { from: 'user' })
    .then(() => EXIT.done, report);
}
