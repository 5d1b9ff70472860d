import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';

const HANGUP_STATUS = 129;

/** A pipe whose reader has left, as `head` does, or a terminal that was closed. */
export function isReaderGone({ code }: NodeJS.ErrnoException): boolean {
  return code === 'EPIPE' || code === 'EIO' || code === 'ECONNRESET';
}

/** Work goes on after a logout, with nobody reading. Node undoes `nohup`, so that is not enough. */
export function outliveTerminal(): void {
  process.on('SIGHUP', () => undefined);
  process.stderr.on('error', () => undefined);
  // At its exit Node restores the terminal's settings, and aborts if the terminal is gone.
  const terminals = [0, 1, 2].filter((file) => isatty(file));
  process.on('exit', () => terminals.filter((file) => !isatty(file)).forEach(closeSync));
}

/** For a command that only shows things, and has no purpose once nobody reads them. */
export function endWithTerminal(): void {
  process.on('SIGHUP', () => process.stdout.isTTY && process.exit(HANGUP_STATUS));
  process.stdout.on('error', (error: Error) => isReaderGone(error) && process.exit(0));
}
