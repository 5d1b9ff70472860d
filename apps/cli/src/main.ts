#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError } from '@libs/sweep';
import { Interrupted } from './interruption.js';
import { createProgram } from './program.js';
import { printable } from './terminal/output.js';

const EXIT = { done: 0, failure: 1, badInput: 2, interrupted: 130 };
const FULL_DISK = ['ENOSPC', 'EDQUOT', 'EFBIG'];

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  const { message, code = '', stack } = error as NodeJS.ErrnoException;
  if (error instanceof Interrupted) {
    console.error(printable(message));
    return EXIT.interrupted;
  }
  const advice = FULL_DISK.includes(code)
    ? '. The disk is full: make room and run the same command, which goes on from what is saved'
    : '';
  console.error(
    process.env.CELLFREE_LOG_LEVEL === 'debug' ? stack : printable(`error: ${message}${advice}`),
  );
  return error instanceof InputError ? EXIT.badInput : EXIT.failure;
}

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? EXIT.done : report(error)),
);
// Node would print all of an error's fields, and a Redis command among them may hold a password.
process.on('uncaughtException', (error) => process.exit(report(error)));

const status = await createProgram()
  .parseAsync()
  .then(() => EXIT.done, report);
// A connection that waits for Redis must not keep a finished command alive.
process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));
