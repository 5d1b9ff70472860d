// Loaded with --import on Linux: a file that is open cannot be replaced, as on Windows. The first
// try to replace the file BUSY_ONCE fails too, as it does while a virus scanner reads that file.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { basename, resolve } from 'node:path';
import process from 'node:process';

const { renameSync } = fs;
let busy = process.env.BUSY_ONCE;

function isOpen(path) {
  return fs.readdirSync('/proc/self/fd').some((file) => {
    try {
      return fs.readlinkSync(`/proc/self/fd/${file}`) === path;
    } catch {
      return false;
    }
  });
}

Object.defineProperty(process, 'platform', { value: 'win32' });
fs.renameSync = (from, to) => {
  const isBusy = basename(to) === busy;
  if (isBusy) busy = undefined;
  if (isBusy || isOpen(resolve(to)))
    throw Object.assign(new Error(`EPERM: rename to ${to}`), { code: 'EPERM', syscall: 'rename' });
  renameSync(from, to);
};
syncBuiltinESMExports();
