// Two Redis servers must never write one append-only file.
import { spawnSync } from 'node:child_process';
import {
  closeSync,
  constants,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@libs/common';

export const REDIS_LOCK = 'redis.lock';

const SERVER_NAMES = ['redis-server', 'valkey-server'];
const POLL_MS = 100;
/** For a Redis that has been told to stop, to save and end. */
const STOP_MS = 60_000;
/** For a Redis that its watchdog is stopping, on another machine. */
const RELEASE_MS = 3000;
/** What macOS has in place of flock(1). Node has no name for it. */
const O_EXLOCK = 0x20;
const FLOCK_IS_HELD = 9;

/** The Redis servers of this machine that run in the folder, whoever started them. */
function serversIn(folder: string): number[] {
  if (!existsSync('/proc/self/cwd')) {
    const names = SERVER_NAMES.flatMap((name) => ['-c', name]);
    const found = spawnSync('lsof', ['-t', '-a', '-d', 'cwd', ...names, folder]);
    return String(found.stdout).match(/\d+/g)?.map(Number) ?? [];
  }
  const own = statSync(folder);
  const runsHere = (pid: string): boolean => {
    try {
      // The name comes first: the folder of some other process may be on a mount that hangs.
      if (!SERVER_NAMES.includes(readFileSync(`/proc/${pid}/comm`, 'utf8').trim())) return false;
      const { dev, ino } = statSync(`/proc/${pid}/cwd`);
      return dev === own.dev && ino === own.ino;
    } catch {
      return false;
    }
  };
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name) && runsHere(name))
    .map(Number);
}

async function stopOrphans(folder: string): Promise<void> {
  const deadline = performance.now() + STOP_MS;
  for (const pid of serversIn(folder)) {
    try {
      process.kill(pid, 'SIGTERM');
      process.kill(pid, 'SIGCONT');
    } catch {
      // It has ended, or is found again below.
    }
  }
  for (let pids; (pids = serversIn(folder)).length > 0; await sleep(POLL_MS)) {
    if (performance.now() > deadline)
      throw new InputError(
        `${folder} is in use by a Redis that does not stop (process ${pids[0]}); see redis.log there`,
      );
  }
}

/** The open file, unless another holds its lock. Without locks on this file system, it is just open. */
function openLocked(path: string): number | undefined {
  const flags = constants.O_RDWR | constants.O_CREAT;
  if (process.platform === 'darwin') {
    try {
      return openSync(path, flags | O_EXLOCK | constants.O_NONBLOCK, 0o600);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return undefined;
    }
  }
  const file = openSync(path, flags, 0o600);
  const { status } = spawnSync('flock', ['-n', '-E', String(FLOCK_IS_HELD), '3'], {
    stdio: ['ignore', 'ignore', 'ignore', file],
  });
  if (status !== FLOCK_IS_HELD) return file;
  closeSync(file);
  return undefined;
}

/**
 * Stops what a killed `up` left in the folder, and returns an open file with the kernel's lock on it.
 * A Redis that inherits the file holds the lock for exactly as long as it lives, as every machine
 * that shares the folder can see.
 */
export async function claimDataFolder(folder: string): Promise<number> {
  await stopOrphans(folder);
  const path = join(folder, REDIS_LOCK);
  const deadline = performance.now() + RELEASE_MS;
  let file: number | undefined;
  while ((file = openLocked(path)) === undefined) {
    if (performance.now() > deadline) {
      throw new InputError(
        `${folder} is in use by a Redis that still runs on ${readFileSync(path, 'utf8').trim()}; stop its redis-server there, or choose another folder with --data`,
      );
    }
    await sleep(POLL_MS);
  }
  // Through the locked file itself, and with a line's length that covers any earlier name.
  writeFileSync(file, `${hostname().padEnd(255)}\n`);
  return file;
}
