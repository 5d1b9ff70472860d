import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  createWriteStream,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InputError } from '@libs/common';

export const JOURNAL = 'progress.jsonl';
export const PROVENANCE = 'provenance.json';
export const LOCK = '.lock';
/** All that a run or `plot` writes, and so all that `--force` may remove. */
export const OWN_FILES = [
  JOURNAL,
  'results.json',
  'results.csv',
  'results.mat',
  'drops.csv',
  'figure.svg',
  'figure.png',
  'figure.pdf',
  'spec.yaml',
  PROVENANCE,
];

export function draftPath(path: string): string {
  return join(dirname(path), `.${basename(path)}.${process.pid}.draft`);
}

export function isDraft(name: string): boolean {
  return /^\..+\.\d+\.draft$/.test(name);
}

/** Windows, some network file systems and a folder that may not be listed cannot be synced. */
const CANNOT_SYNC = ['EINVAL', 'ENOTSUP', 'ENOSYS', 'EISDIR', 'EPERM', 'EACCES', 'EBADF'];

function sync(path: string): void {
  let file: number | undefined;
  try {
    fsyncSync((file = openSync(path, 'r')));
  } catch (error) {
    if (!CANNOT_SYNC.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

const UNWRITABLE: Partial<Record<string, string>> = {
  EROFS: 'the file system is read-only',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
};

/** The error to throw for a failed write to this path. */
export function explainUnwritable(error: unknown, path: string): unknown {
  const cause = UNWRITABLE[(error as NodeJS.ErrnoException).code ?? ''];
  if (!cause) return error;
  return new InputError(
    `cannot write to ${path}: ${cause}; choose another place, and copy the folder there first if it has work to go on with`,
  );
}

const BUSY_ON_WINDOWS = ['EPERM', 'EACCES', 'EBUSY'];
const BUSY_TRIES = 100;
const BUSY_PAUSE_MS = 100;

/** Windows does not replace a file while another program, such as a virus scanner, has it open. */
function renameWhenFree(from: string, to: string): void {
  for (let tries = 1; ; tries++) {
    try {
      return renameSync(from, to);
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (process.platform !== 'win32' || !BUSY_ON_WINDOWS.includes(code)) throw error;
      if (tries === BUSY_TRIES) {
        throw new Error(
          `cannot replace ${to}: it is read-only, or open in another program; close it and run the same command`,
          { cause: error },
        );
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, BUSY_PAUSE_MS);
    }
  }
}

/** A name outlasts a power cut only once its folder is synced. */
export function renameDurably(from: string, to: string): void {
  renameWhenFree(from, to);
  sync(dirname(to));
}

/** Syncs a folder and all that is in it. */
export function syncTree(folder: string): void {
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }))
    sync(join(folder, name));
  sync(folder);
}

/** Makes a folder and its parents, durably. */
export function makeFolder(path: string, mode?: number): void {
  let first: string | undefined;
  try {
    // A recursive mkdir reports a read-only file system as a folder that is missing.
    let existing = resolve(path);
    while (!existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing);
    if (existing !== resolve(path)) accessSync(existing, constants.W_OK);
    first = mkdirSync(resolve(path), { recursive: true, mode });
  } catch (error) {
    throw explainUnwritable(error, path);
  }
  if (first === undefined) return;
  for (let made = resolve(path); made.length >= first.length; made = dirname(made))
    sync(dirname(made));
}

type Piece = string | Uint8Array;
export type Content = Piece | Iterable<Piece> | AsyncIterable<Piece>;

/** So much may wait for the disk while the next pieces are made. */
const BUFFER_BYTES = 4 << 20;

export async function writeContent(path: string, content: Content): Promise<void> {
  const source = Readable.from(content instanceof Uint8Array ? [content] : content);
  await pipeline(source, createWriteStream(path, { flush: true, highWaterMark: BUFFER_BYTES }));
}

/** A reader sees the old file or the new one, never a part. */
export async function replaceFile(path: string, content: Content): Promise<void> {
  const draft = draftPath(path);
  try {
    await writeContent(draft, content);
    renameDurably(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw explainUnwritable(error, path);
  }
}
