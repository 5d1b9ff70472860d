import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError } from '@libs/common';
import { ENDINGS, findLanguage, isUserCodePath } from './languages.js';

const MAX_SOURCE_BYTES = 16e6;
const MAX_FILES = 1000;
const DECLARATION = /^[ \t]*(?:#|%|\/\/)[ \t]*cellfree-files:(.*)$/;
/** Editors and git change the line ends of these. Any other file counts byte for byte. */
const TEXT = /\.(py|[mc]?js|json|ya?ml|toml|csv|tsv|txt|m)$/i;
const UNREADABLE: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission denied',
};

export interface FilePart {
  /** From the file's folder, with forward slashes. */
  readonly name: string;
  readonly path: string;
  readonly digest: string;
}

/** One version of a user's file. It is plain data, which can cross to a thread. */
export interface UserFile extends FilePart {
  /** The file as it was read. This is what runs, whatever becomes of the file. */
  readonly source: Uint8Array;
  /** The file itself, then those that it declares. */
  readonly files: readonly FilePart[];
}

/** Reads a file and those that it declares, and runs none of them. */
export function readUserFile(given: string): UserFile {
  if (!isUserCodePath(given))
    throw new InputError(`a file of your code must end in ${ENDINGS}, got ${given}`);
  const source = readWhole(given, `cannot read ${given}`, MAX_SOURCE_BYTES);
  // Node names the modules that it loads by their real paths.
  const path = join(realpathSync(dirname(given)), basename(given));
  const own = { name: basename(path), path, digest: digestBytes(path, source) };
  const declared = declaredParts(own, plainText(source).toString());
  const listing = JSON.stringify([own.digest, declared.map(({ name, digest }) => [name, digest])]);
  const digest = declared.length > 0 ? sha256(listing) : own.digest;
  return { ...own, digest, source, files: [own, ...declared] };
}

/** The bytes that were digested, to keep. Under these names, the copy runs as the file did. */
export function readContents(file: UserFile): { name: string; bytes: Uint8Array }[] {
  return file.files.map((part, index) => ({
    name: part.name,
    bytes: index === 0 ? file.source : unchangedBytes(file, part),
  }));
}

/**
 * Code may open a declared file at any time. The returned check throws once one of them has
 * changed, and reads only those that the file system says were touched.
 */
export function watchDeclared(file: UserFile): () => void {
  const stamps = new Map<FilePart, string>();
  return () => {
    for (const part of file.files.slice(findLanguage(file.name).runsFromDisk ? 0 : 1)) {
      const stamp = stampFile(part.path);
      if (stamps.get(part) !== stamp) unchangedBytes(file, part);
      stamps.set(part, stamp);
    }
  };
}

/** Text that changes when the file is touched. */
export function stampFile(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return [ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return '';
  }
}

/** The dot files in the declared folders. They are no part of the digest, since tools leave some there. */
export function listHiddenFiles({ path, files }: UserFile): string[] {
  const folders = new Set(files.map((part) => dirname(part.path)));
  folders.delete(dirname(path));
  return [...folders].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^\.(?!DS_Store$|_|#|nfs|.*\.sw.$)/.test(name))
      .map((name) => join(folder, name)),
  );
}

/** Without a byte order mark, and with Unix line ends. UTF-16 becomes UTF-8. */
export function plainText(bytes: Uint8Array): Buffer {
  const utf16 = { fffe: 'utf-16le', feff: 'utf-16be' }[
    Buffer.from(bytes.subarray(0, 2)).toString('hex')
  ];
  const narrow = utf16 ? Buffer.from(new TextDecoder(utf16).decode(bytes)) : Buffer.from(bytes);
  // As Latin-1 every byte survives, whatever the file's encoding is.
  const text = narrow.toString('latin1');
  return Buffer.from(text.replace(/^\xef\xbb\xbf/, '').replace(/\r\n?/g, '\n'), 'latin1');
}

function unchangedBytes(file: UserFile, { name, path, digest }: FilePart): Uint8Array {
  const what = path === file.path ? name : `${name}, which ${file.name} declares,`;
  const bytes = readWhole(path, `${what} cannot be read`);
  if (digestBytes(path, bytes) === digest) return bytes;
  throw new InputError(`${what} changed while it was in use; start again to run the new version`);
}

function declaredParts(own: FilePart, text: string): FilePart[] {
  const folder = dirname(own.path);
  const places = new Map<string, string>();
  text.split('\n').forEach((line, index) => {
    const names = DECLARATION.exec(line)?.[1].split(',') ?? [];
    for (const name of names.map((each) => each.trim()).filter(Boolean)) {
      const place = `${own.name}:${index + 1}`;
      const named = resolve(folder, name.replaceAll('\\', '/'));
      if (isAbsolute(name) || relative(folder, named).split(sep)[0] === '..') {
        throw new InputError(
          `${place}: ${name} must be a path inside the folder of ${own.name}, so that a copy finds it; move it there, or make a link to it`,
        );
      }
      for (const path of filesAt(named)) {
        places.set(path, `${place}: cannot read ${name}`);
        if (places.size > MAX_FILES)
          throw new InputError(`${place}: a file may declare at most ${MAX_FILES} files`);
      }
    }
  });
  places.delete(own.path);
  return [...places]
    .map(([path, failure]) => ({
      name: relative(folder, path).replaceAll(sep, '/').normalize(),
      path,
      digest: digestBytes(path, readWhole(path, failure)),
    }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** A folder stands for its files, without those that tools leave there. */
function* filesAt(path: string): Generator<string> {
  let names: string[];
  try {
    names = readdirSync(path);
  } catch {
    yield path;
    return;
  }
  for (const name of names)
    if (!/^\.|^__pycache__$|~$/.test(name)) yield* filesAt(join(path, name));
}

function readWhole(path: string, failure: string, maxBytes = 2e9): Uint8Array {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > maxBytes) throw new Error(`it is larger than ${maxBytes / 1e6} MB`);
    return readFileSync(path);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`${failure}: ${UNREADABLE[code] ?? message}`);
  }
}

export function digestBytes(path: string, bytes: Uint8Array): string {
  return sha256(TEXT.test(path) && bytes.length <= MAX_SOURCE_BYTES ? plainText(bytes) : bytes);
}

function sha256(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}
