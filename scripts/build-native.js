// Builds the optional `native` kernel into build/theta.node. It never fails an install.
// It calls the compiler itself: node-gyp would also need Python, and the network for Node's headers.
import { execFileSync } from 'node:child_process';
import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const sources = join(root, 'libs', 'cellfree', 'native');
const output = join(root, 'build', 'theta.node');
const scratch = join(root, 'build', `objects-${process.pid}`);

/** @type {Record<string, string[][] | undefined>} The flags of each instruction set. */
const INSTRUCTION_SETS = {
  x64: [
    ['-mavx512f', '-mfma'],
    ['-mavx2', '-mfma'],
  ],
  arm64: [[]],
};
const FLAGS = [
  '-std=c++17',
  '-O2',
  '-fPIC',
  '-ffp-contract=off',
  '-fno-exceptions',
  '-fvisibility=hidden',
];

/** @param {string[]} args */
function compile(args) {
  const [compiler, ...own] = (process.env.CXX || 'c++').trim().split(/\s+/);
  execFileSync(compiler, [...own, ...FLAGS, ...args], { stdio: ['ignore', 'ignore', 'inherit'] });
}

function build() {
  const sets = INSTRUCTION_SETS[process.arch];
  if (!sets || process.platform === 'win32') throw new Error('it does not support this platform');
  mkdirSync(scratch, { recursive: true });
  const objects = sets.map((flags, index) => {
    const object = join(scratch, `${index}.o`);
    compile([...flags, '-c', join(sources, 'kernel.cc'), '-o', object]);
    return object;
  });
  /** @type {{ include_dir: string }} */
  const headers = createRequire(import.meta.url)('node-api-headers');
  const link = process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : [];
  const addon = join(scratch, 'theta.node');
  compile([
    '-shared',
    ...link,
    '-I',
    headers.include_dir,
    join(sources, 'addon.cc'),
    ...objects,
    '-o',
    addon,
  ]);
  renameSync(addon, output);
}

try {
  build();
} catch (error) {
  rmSync(output, { force: true });
  const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
  const reason = code === 'ENOENT' ? 'no C++ compiler was found' : message.split('\n')[0];
  console.error(`The native kernel was not built: ${reason}. The wasm kernel will run instead.`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
