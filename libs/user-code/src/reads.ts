import { readFileSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { digestBytes, listHiddenFiles, stampFile, type UserFile } from './user-file.js';

/** In place of a digest: the file had several versions, or there were too many files. It equals none. */
export const UNKNOWN = 'unknown';
/** In place of a path, for all files past the most that are noted. */
export const TOO_MANY = '…';
const MOST_FILES = 1000;
const DIGEST_LENGTH = 16;

function digestFile(path: string): string {
  try {
    return statSync(path).isFile()
      ? digestBytes(path, readFileSync(path)).slice(0, DIGEST_LENGTH)
      : 'none';
  } catch {
    // Code may look for a file that is not there, and do otherwise once it is.
    return 'none';
  }
}

const isInside = (folder: string, path: string): boolean => {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
};

/** The version now of a file that this code read. `name` is from its folder, so a copy of both agrees. */
export function digestRead(file: UserFile, name: string): string {
  return digestFile(resolve(dirname(file.path), name));
}

/** The files that one host's code has read without declaring them. It may hold on to any of them. */
export class Reads {
  /** Digests, by the names of `digestRead`. */
  readonly digests = new Map<string, string>();
  private readonly stamps = new Map<string, string>();
  private readonly startedMs = Date.now();
  private readonly folder: string;

  constructor(private readonly file: UserFile) {
    this.folder = dirname(file.path);
  }

  /** For a language in which we cannot see what is opened: all that the code is likely to use. */
  assume(imports: readonly string[]): void {
    this.note([...imports, ...listHiddenFiles(this.file)]);
  }

  note(paths: readonly string[]): void {
    for (const path of paths) {
      const stamp = stampFile(path);
      if (this.stamps.get(path) === stamp || this.isDeclared(path) || this.isScratch(path))
        continue;
      if (this.stamps.size >= MOST_FILES) return void this.digests.set(TOO_MANY, UNKNOWN);
      const [name, digest] = [relative(this.folder, path), digestFile(path)];
      this.digests.set(name, (this.digests.get(name) ?? digest) === digest ? digest : UNKNOWN);
      this.stamps.set(path, stamp);
    }
  }

  hasChanged(): boolean {
    return [...this.stamps].some(
      ([path, stamp]) =>
        stampFile(path) !== stamp || this.digests.get(relative(this.folder, path)) === UNKNOWN,
    );
  }

  private isDeclared(path: string): boolean {
    return this.file.files.some((part) => part.path === path);
  }

  /** As the output of a solver that the code has started. */
  private isScratch(path: string): boolean {
    if (!isInside(tmpdir(), path) || isInside(this.folder, path) || this.stamps.has(path))
      return false;
    return (statSync(path, { throwIfNoEntry: false })?.birthtimeMs ?? Infinity) > this.startedMs;
  }
}
