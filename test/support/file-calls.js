// Loaded with --import: prints each rename and each sync of a process, in order, with its path.
import console from 'node:console';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';

const { openSync, renameSync, fsyncSync } = fs;
const paths = new Map();

fs.openSync = (path, ...rest) => {
  const file = openSync(path, ...rest);
  paths.set(file, resolve(String(path)));
  return file;
};
fs.renameSync = (from, to) => {
  renameSync(from, to);
  console.error(`rename ${resolve(String(to))}`);
};
fs.fsyncSync = (file) => {
  fsyncSync(file);
  console.error(`sync ${paths.get(file)}`);
};
syncBuiltinESMExports();
