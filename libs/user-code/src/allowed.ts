// A sweep holds a file's name and digest, never a path. These are the files behind them: the ones
// that whoever started this process has named, as they were when they were read.
import { InputError } from '@libs/common';
import { readUserFile, type UserFile } from './user-file.js';

const allowed = new Map<string, UserFile>();

export function allowFile(path: string): UserFile {
  const file = readUserFile(path);
  allowed.set(file.digest, file).set(`${file.digest} ${file.name.normalize()}`, file);
  return file;
}

/** A worker may have the same file under another name. */
export function findAllowed(name: string, digest: string): UserFile | undefined {
  return allowed.get(`${digest} ${name}`) ?? allowed.get(digest);
}

export function requireAllowed(name: string, digest: string): UserFile {
  const file = findAllowed(name, digest);
  if (file) return file;
  throw new InputError(`this process was not given the version ${digest.slice(0, 8)} of ${name}`);
}
