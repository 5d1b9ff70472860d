import { createWriteStream, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

export const JOURNAL = 'progress.jsonl';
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
  'provenance.json',
];

export function draftPath(path: string): string {
  return join(dirname(path), `.${basename(path)}.${process.pid}.draft`);
}

export function isDraft(name: string): boolean {
  return /^\..+\.\d+\.draft$/.test(name);
}

export type Content = string | Uint8Array | AsyncIterable<string | Uint8Array>;

export async function writeContent(path: string, content: Content): Promise<void> {
  const source = Readable.from(content instanceof Uint8Array ? [content] : content);
  await pipeline(source, createWriteStream(path, { flush: true }));
}

/** A reader sees the old file or the new one, never a part. */
export async function replaceFile(path: string, content: Content): Promise<void> {
  const draft = draftPath(path);
  try {
    await writeContent(draft, content);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
