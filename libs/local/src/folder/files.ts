import {
  closeSync,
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

/** A name outlasts a power cut only once its folder is synced. */
export function renameDurably(from: string, to: string): void {
  renameSync(from, to);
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
  const first = mkdirSync(resolve(path), { recursive: true, mode });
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
  } finally {
    rmSync(draft, { force: true });
  }
}
