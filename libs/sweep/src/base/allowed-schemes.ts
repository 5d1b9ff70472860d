// A sweep holds a scheme's name and digest, never a path. These are the files behind them: the ones
// that whoever started this process has named, as they were when they were read.
import { InputError } from '@libs/common';
import { checkScheme, readScheme, SchemeError, type SchemeFile } from '@libs/user-code';

const allowed = new Map<string, SchemeFile>();

/** A scheme that cannot run at all is a fault of the user's input. */
export function blamingInput<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof SchemeError ? new InputError(error.message, 'scheme') : error;
  }
}

export function allowScheme(path: string): SchemeFile {
  const file = blamingInput(() => readScheme(path));
  allowed.set(file.digest, file).set(`${file.digest} ${file.name.normalize()}`, file);
  return file;
}

/** A worker may have the same file under another name. */
export function allowedScheme(name: string, digest: string): SchemeFile | undefined {
  return allowed.get(`${digest} ${name}`) ?? allowed.get(digest);
}

/** The files of these schemes, by their names. */
export function schemeFiles(
  digests: Readonly<Record<string, string>> = {},
): Map<string, SchemeFile> {
  const files = Object.entries(digests).map(([name, digest]) => {
    const file = allowedScheme(name, digest);
    if (file) return [name, file] as const;
    throw new InputError(
      `this process was not given the version ${digest.slice(0, 8)} of ${name}`,
      'scheme',
    );
  });
  return new Map(files);
}

/** Loads each file once, so that one that cannot run is refused before any work. Gives warnings. */
export function trySchemes(files: Iterable<SchemeFile>): string[] {
  return [...files].flatMap((file) => blamingInput(() => checkScheme(file)));
}
