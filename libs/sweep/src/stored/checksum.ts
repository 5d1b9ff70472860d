// From format 3 on, a line of a journal ends in `,"check":"…"}`: the CRC-32 of the bytes before that.
// It finds every change of up to four bytes in a row, and the line is still JSON.
import { crc32 } from 'node:zlib';

const ENDING = /^,"check":"([0-9a-f]{8})"\}$/;
const ENDING_BYTES = ',"check":"01234567"}'.length;

/** Of an object as JSON. */
export function computeChecksum(json: string): string {
  return crc32(json.slice(0, -1)).toString(16).padStart(8, '0');
}

/** An object as JSON becomes a line, with its checksum and its line end. */
export function addChecksum(json: string): string {
  return `${json.slice(0, -1)},"check":"${computeChecksum(json)}"}\n`;
}

/** For a line without its line end. */
export function verifyChecksum(line: Buffer): 'right' | 'wrong' | 'absent' {
  const end = Math.max(0, line.length - ENDING_BYTES);
  const stated = ENDING.exec(line.toString('latin1', end))?.[1];
  if (stated === undefined) return 'absent';
  return parseInt(stated, 16) === crc32(line.subarray(0, end)) ? 'right' : 'wrong';
}
