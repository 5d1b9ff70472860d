import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { SchemeError } from './scheme-error.js';

const MAX_SOURCE_BYTES = 16e6;
const MAX_FILES = 1000;
const DECLARATION = /^[ \t]*(?:#|\/\/)[ \t]*cellfree-files:(.*)$/;
/** Editors and git change the line ends of these. Any other file counts byte for byte. */
const TEXT = /\.(py|[mc]?js|json|ya?ml|toml|csv|tsv|txt|m)$/i;
const UNREADABLE: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission denied',
};

export interface SchemePart {
  /** From the scheme's folder, with forward slashes. */
  readonly name: string;
  readonly path: string;
  readonly digest: string;
}

/** One version of a user's scheme. It is plain data, which can cross to a thread. */
export interface SchemeFile extends SchemePart {
  /** The file as it was read. This is what runs, whatever becomes of the file. */
  readonly source: Uint8Array;
  /** The file itself, then those that it declares. */
  readonly files: readonly SchemePart[];
}

export function isSchemePath(text: string): boolean {
  return /\.(py|m?js)$/.test(text);
}

/** Reads a scheme and the files that it declares, and runs none of them. */
export function readScheme(given: string): SchemeFile {
  if (!isSchemePath(given))
    throw new SchemeError(`a scheme's file must end in .py, .mjs or .js, got ${given}`);
  const source = bytesOf(given, `cannot read the scheme ${given}`, MAX_SOURCE_BYTES);
  // Node names the modules that it loads by their real paths.
  const path = join(realpathSync(dirname(given)), basename(given));
  const own = { name: basename(path), path, digest: digestOf(path, source) };
  const declared = declaredParts(own, plainText(source).toString());
  const listing = JSON.stringify([own.digest, declared.map(({ name, digest }) => [name, digest])]);
  const digest = declared.length > 0 ? sha256(listing) : own.digest;
  return { ...own, digest, source, files: [own, ...declared] };
}

/** The bytes that were digested, to keep. Under these names, the copy runs as the scheme did. */
export function contentsOf(file: SchemeFile): { name: string; bytes: Uint8Array }[] {
  return file.files.map((part, index) => ({
    name: part.name,
    bytes: index === 0 ? file.source : unchangedBytes(file, part),
  }));
}

/**
 * A scheme may open a declared file at any time. The returned check throws once one of them has
 * changed, and reads only those that the file system says were touched.
 */
export function watchDeclared(file: SchemeFile): () => void {
  const stamps = new Map<SchemePart, string>();
  return () => {
    for (const part of file.files.slice(1)) {
      const stats = statSync(part.path, { throwIfNoEntry: false });
      const stamp = [stats?.ino, stats?.size, stats?.mtimeMs, stats?.ctimeMs].join();
      if (stamps.get(part) !== stamp) unchangedBytes(file, part);
      stamps.set(part, stamp);
    }
  };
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

function unchangedBytes(file: SchemeFile, { name, path, digest }: SchemePart): Uint8Array {
  const bytes = bytesOf(path, `cannot read ${name}, which ${file.name} declares`);
  if (digestOf(path, bytes) === digest) return bytes;
  throw new SchemeError(
    `${name}, which ${file.name} declares, changed while the scheme was in use; start again to run the new version`,
  );
}

function declaredParts(own: SchemePart, text: string): SchemePart[] {
  const folder = dirname(own.path);
  const places = new Map<string, string>();
  text.split('\n').forEach((line, index) => {
    const names = DECLARATION.exec(line)?.[1].split(',') ?? [];
    for (const name of names.map((each) => each.trim()).filter(Boolean)) {
      const place = `${own.name}:${index + 1}`;
      const named = resolve(folder, name.replaceAll('\\', '/'));
      if (isAbsolute(name) || relative(folder, named).split(sep)[0] === '..') {
        throw new SchemeError(
          `${place}: ${name} must be a path inside the scheme's folder, so that a copy of the scheme finds it; move it there, or make a link to it`,
        );
      }
      for (const path of filesAt(named)) {
        places.set(path, `${place}: cannot read ${name}`);
        if (places.size > MAX_FILES)
          throw new SchemeError(`${place}: a scheme may declare at most ${MAX_FILES} files`);
      }
    }
  });
  places.delete(own.path);
  return [...places]
    .map(([path, failure]) => ({
      name: relative(folder, path).replaceAll(sep, '/').normalize(),
      path,
      digest: digestOf(path, bytesOf(path, failure)),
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

function bytesOf(path: string, failure: string, maxBytes = 2e9): Uint8Array {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > maxBytes) throw new Error(`it is larger than ${maxBytes / 1e6} MB`);
    return readFileSync(path);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new SchemeError(`${failure}: ${UNREADABLE[code] ?? message}`);
  }
}

function digestOf(path: string, bytes: Uint8Array): string {
  return sha256(TEXT.test(path) && bytes.length <= MAX_SOURCE_BYTES ? plainText(bytes) : bytes);
}

function sha256(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}
