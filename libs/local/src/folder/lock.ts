import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@libs/sweep';
import { LOCK } from './files.js';

const HEARTBEAT_MS = 2000;
const STALE_MS = 30_000;

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** The process that holds the lock, unless it is gone. */
function holder(path: string): string | undefined {
  const silentMs = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  if (silentMs > STALE_MS) return undefined;
  const [pid, host] = readFileSync(path, 'utf8').split(' ');
  if (!host) return silentMs < HEARTBEAT_MS ? 'a process that is just starting' : undefined;
  return host === hostname() && !isRunning(Number(pid)) ? undefined : `process ${pid} on ${host}`;
}

/**
 * Keeps a second run out of a folder, and returns the function that lets it in again. The lock of a
 * killed run is taken over at once on its machine, and after 30 s from another. That cannot corrupt
 * anything: the new run starts a new journal file, which the old one notices.
 */
export function lockFolder(folder: string, flag = '--out'): () => void {
  const path = join(folder, LOCK);
  const signature = `${process.pid} ${hostname()}`;
  for (;;) {
    try {
      writeFileSync(path, signature, { flag: 'wx' });
      break;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') {
        rmSync(path, { force: true });
        throw error;
      }
      const other = holder(path);
      if (other)
        throw new InputError(
          `${folder} is in use by another run (${other}); wait for it, or choose another folder with ${flag}`,
        );
      rmSync(path, { force: true });
    }
  }
  const ifHeld = (action: () => void): void => {
    try {
      if (readFileSync(path, 'utf8') === signature) action();
    } catch {
      // The folder is gone, which the next write to the journal reports.
    }
  };
  const heartbeat = setInterval(
    () => ifHeld(() => utimesSync(path, new Date(), new Date())),
    HEARTBEAT_MS,
  ).unref();
  return () => {
    clearInterval(heartbeat);
    ifHeld(() => rmSync(path));
  };
}
