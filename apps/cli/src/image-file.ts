import { dirname, extname } from 'node:path';
import { InputError, show } from '@libs/common';
import { makeFolder, replaceFile } from '@libs/local';

/** The format that the ending of `--out` names. */
export function formatOfFile<Format extends string>(
  out: string,
  allowed: readonly Format[],
): Format {
  const format = allowed.find((each) => extname(out).toLowerCase() === `.${each}`);
  if (format) return format;
  throw new InputError(
    `--out must be a file that ends in .${allowed.join(' or .')}, got ${show(out)}`,
  );
}

export async function writeImage(path: string, image: Buffer): Promise<void> {
  makeFolder(dirname(path));
  await replaceFile(path, image);
}
