import { createRequire } from 'node:module';
import type * as Fflate from 'fflate';
import { InputError } from '@libs/common';

/** Enough for the largest network in a workbook, whose XML takes 60 bytes for a cell. */
export const MOST_UNPACKED_BYTES = 128 * 1024 * 1024;

/** Loads a library only when a file needs it, so that no command starts more slowly for it. */
export const load = createRequire(import.meta.url);

export function tooLargeUnpacked(source: string): InputError {
  return new InputError(`${source}: it unpacks to over 128 MB; save only the matrix`);
}

export function isZip(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

export function zip(files: Record<string, Uint8Array>): Uint8Array {
  return (load('fflate') as typeof Fflate).zipSync(files, { level: 0 });
}

/** The files of an archive that may hold a table: not its pictures, for one. */
export function unzip(bytes: Buffer, source: string): Record<string, Uint8Array> {
  let size = 0;
  const filter = ({ name, size: packed, originalSize }: Fflate.UnzipFileInfo): boolean => {
    // Each entry counts for something, since a damaged archive may claim billions.
    if ((size += Math.max(packed, originalSize) + 10_000) > MOST_UNPACKED_BYTES)
      throw tooLargeUnpacked(source);
    return /\.(?:xml|rels|npy)$/.test(name);
  };
  try {
    return (load('fflate') as typeof Fflate).unzipSync(bytes, { filter });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${source}: this workbook or archive is damaged or cut short; save it again`,
    );
  }
}
