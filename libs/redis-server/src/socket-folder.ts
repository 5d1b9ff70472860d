import { randomBytes } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, resolve } from 'node:path';

/** The size of sun_path on macOS, less its final zero. Linux has four more. */
const LONGEST_SOCKET_PATH = 103;
const NAME = (): string => `cellfree-redis-${randomBytes(4).toString('hex')}/socket`;

/** Fails if the folder is there, since it could then be another user's. */
export function makeSocketFolder(socket: string): void {
  mkdirSync(dirname(socket), { mode: 0o700 });
}

/** A path for a socket, in a new folder that only this user can open. */
export function newSocketPath(): string {
  for (const base of [tmpdir(), '/tmp', '/var/tmp']) {
    const path = resolve(base, NAME());
    if (Buffer.byteLength(path) > LONGEST_SOCKET_PATH) continue;
    try {
      makeSocketFolder(path);
      return path;
    } catch {
      // On to the next.
    }
  }
  throw new Error(
    `there is no place for the socket of Redis; set TMPDIR to a folder that you can write to, of at most ${LONGEST_SOCKET_PATH - NAME().length - 1} characters`,
  );
}
