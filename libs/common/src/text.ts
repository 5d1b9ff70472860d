import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from './input-error.js';
import { LIMITS } from './limits.js';

const FILE_PROBLEMS: Record<string, string | undefined> = {
  ENOENT: 'there is no such file; check the path',
  ENOTDIR: 'there is no such file; check the path',
  EISDIR: 'this is a folder; name a file',
  EACCES: 'you may not read this file',
};

/** Reads a file, or a pipe, up to the limit. */
export function readBytes(path: string): Buffer {
  const bytes = Buffer.allocUnsafeSlow(LIMITS.inputBytes + 1);
  let length = 0;
  try {
    const file = openSync(path, 'r');
    try {
      for (let read = 1; read > 0 && length < bytes.length; length += read) {
        read = readSync(file, bytes, length, bytes.length - length, null);
      }
    } finally {
      closeSync(file);
    }
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${FILE_PROBLEMS[code] ?? message}`);
  }
  if (length > LIMITS.inputBytes)
    throw new InputError(`${path}: the file is over the limit of 16 MB`);
  return bytes.subarray(0, length);
}

function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/**
 * Text as editors and spreadsheets save it, with "\n" for every kind of line end. `onGuess` is
 * called where the file does not show its encoding.
 */
export function decodeText(bytes: Uint8Array, source: string, onGuess?: () => void): string {
  let text: string;
  try {
    text = new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes);
  } catch {
    // Only labels, comments and names can differ between code pages: numbers and keys are ASCII.
    text = new TextDecoder('windows-1252').decode(bytes);
    onGuess?.();
  }
  if (text.includes('\0')) {
    throw new InputError(
      `${source}: this is not text; a sweep is YAML or JSON, and a table is CSV, JSON, .xlsx, .npy, .npz or .mat (saved with -v7)`,
    );
  }
  // DOS ends a file with Ctrl-Z.
  const end = text.trimEnd().endsWith('\x1a') ? text.lastIndexOf('\x1a') : text.length;
  return text
    .slice(0, end)
    .replace(/\r{1,9}\n|\r/g, '\n')
    .replace(/[\uFEFF\u200B]/g, '')
    .replace(/[\u00A0\u202F]/g, ' ');
}
