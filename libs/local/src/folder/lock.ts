import {
  closeSync,
  fstatSync,
  openSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, scaleTimeout } from '@libs/common';
import { explainUnwritable, LOCK } from './files.js';

const HEARTBEAT_MS = scaleTimeout(2000);
const STALE_MS = scaleTimeout(30_000);
const LOOK_EVERY_MS = 200;

export interface LockOptions {
  /** The flag that chooses another folder. */
  readonly flag?: string;
  readonly signal?: AbortSignal;
  /** Hears why taking the folder takes a while. */
  readonly onWait?: (message: string) => void;
}

/** What a lock file says, and when it was last touched, by whichever clock. */
interface Sighting {
  readonly text: string;
  readonly touchedMs: number;
}

function orNothing<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** On Linux: names the boot and the container within which a process id means something. */
function processSpace(): string | undefined {
  return orNothing(
    () =>
      readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim() +
      readlinkSync('/proc/self/ns/pid'),
  );
}

/** On Linux: tells a running process from a dead one, and from a later one with its id. */
function startOf(pid: number): string | undefined {
  const stat = orNothing(() => readFileSync(`/proc/${pid}/stat`, 'utf8'));
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields?.[0] === 'Z' ? 'ended' : fields?.[19];
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Whether a lock that was taken in one folder has been copied to this one. Nothing if that is unclear. */
function isCopied(takenIn: string, folder: string): boolean | undefined {
  const there = orNothing(() => statSync(decodeURIComponent(takenIn), { bigint: true }));
  if (!there) return undefined;
  const here = statSync(folder, { bigint: true });
  if (there.ino !== here.ino) return true;
  // One folder may be mounted twice.
  return there.dev === here.dev ? false : undefined;
}

/** Whether the lock's process runs in this folder. Nothing if that cannot be seen from here. */
function isHolderRunning({ text }: Sighting, folder: string): boolean | undefined {
  const [pid, host, space, started, takenIn] = text.split(' ');
  if (host !== hostname() || (space && space !== processSpace())) return undefined;
  if (!exists(Number(pid))) return false;
  const isCopy = takenIn ? isCopied(takenIn, folder) : false;
  if (isCopy) return false;
  if (isCopy === undefined) return undefined;
  const start = startOf(Number(pid));
  return start && started ? start === started : undefined;
}

/** By opening it: NFS then asks its server, where a stat may be answered from a cache for a minute. */
function look(path: string): Sighting | undefined {
  let file: number;
  try {
    file = openSync(path, 'r');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
  try {
    return { text: readFileSync(file, 'utf8'), touchedMs: fstatSync(file).mtimeMs };
  } finally {
    closeSync(file);
  }
}

function create(path: string, text: string): boolean {
  try {
    writeFileSync(path, text, { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    rmSync(path, { force: true });
    throw error;
  }
}

function holderOf({ text }: Sighting): string {
  const [pid, host] = text.split(' ');
  return host ? `process ${pid} on ${host}` : 'a process that is just starting';
}

/** The process that holds the lock. If there is none, the lock is gone when this returns. */
async function findHolder(
  folder: string,
  { signal, onWait }: LockOptions,
): Promise<string | undefined> {
  const path = join(folder, LOCK);
  const first = look(path);
  if (!first) return undefined;
  const isRunning = isHolderRunning(first, folder);
  if (isRunning) return holderOf(first);
  if (isRunning === undefined) {
    // No two clocks are compared: a lock is alive if it changes.
    onWait?.(
      `${folder} was locked by ${holderOf(first)}; waiting up to ${STALE_MS / 1000} s to see whether that still runs`,
    );
    for (const end = performance.now() + STALE_MS; performance.now() < end;) {
      await sleep(LOOK_EVERY_MS, undefined, { signal });
      const now = look(path);
      if (!now) return undefined;
      if (now.text !== first.text || now.touchedMs !== first.touchedMs) return holderOf(now);
    }
  }
  rmSync(path, { force: true });
  return undefined;
}

function signature(folder: string): string {
  const place = encodeURIComponent(realpathSync(folder));
  return [process.pid, hostname(), processSpace(), startOf(process.pid), place].join(' ');
}

function inUse(folder: string, holder: string, flag = '--out'): InputError {
  return new InputError(
    `${folder} is in use by another run (${holder}); wait for it, or choose another folder with ${flag}`,
  );
}

function hold(path: string, own: string): () => void {
  // If the folder is gone, the next write to the journal reports that.
  const ifHeld = (action: () => void): void =>
    void orNothing(() => readFileSync(path, 'utf8') === own && action());
  const heartbeat = setInterval(
    () => ifHeld(() => utimesSync(path, new Date(), new Date())),
    HEARTBEAT_MS,
  ).unref();
  return () => {
    clearInterval(heartbeat);
    ifHeld(() => rmSync(path));
  };
}

/**
 * Keeps a second run out of a folder, and returns the function that lets it in again. The lock of a
 * killed run is taken over at once on its machine, and from another once it has not changed for
 * 30 s. That cannot corrupt anything: the new run starts a new journal file, which the old one notices.
 */
export async function takeFolder(folder: string, options: LockOptions = {}): Promise<() => void> {
  const [path, own] = [join(folder, LOCK), signature(folder)];
  try {
    while (!create(path, own)) {
      const holder = await findHolder(folder, options);
      if (holder) throw inUse(folder, holder, options.flag);
    }
  } catch (error) {
    throw explainUnwritable(error, folder);
  }
  return hold(path, own);
}
