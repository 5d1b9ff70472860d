// Builds everything from source: the library, the wasm kernel, the bundles and the native kernel.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sourceDigest, STAMP } from './source-digest.js';

process.chdir(join(import.meta.dirname, '..'));

/** @param {string[]} args */
function node(...args) {
  execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
}

rmSync('dist', { recursive: true, force: true });
node('node_modules/@nestjs/cli/bin/nest.js', 'build');

node(
  ...[
    'node_modules/assemblyscript/bin/asc.js',
    'libs/cellfree/wasm/kernel.ts',
    '--outFile',
    'dist/theta.wasm',
  ],
  ...[
    '--enable',
    'simd',
    '--runtime',
    'stub',
    '--optimizeLevel',
    '3',
    '--noAssert',
    '--use',
    'abort=',
  ],
  // Warning 112 is about vectors that cross into JavaScript, and none does.
  ...['--disableWarning', '112'],
);

node('scripts/bundle.js');
node('scripts/build-native.js');
writeFileSync(STAMP, sourceDigest());
