// Builds what is missing or out of date. Remove dist to build everything again.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

/** Holds the digest of the sources that each step last ran on. */
const STAMPS = join('dist', '.stamps');

/** Each step has its sources, a file that it makes, and the arguments of Node that run it. */
const STEPS = [
  {
    name: 'the TypeScript',
    sources: [
      'apps',
      'libs',
      'bench',
      'test/support',
      'tsconfig.json',
      'tsconfig.build.json',
      'scripts/compile.js',
      'scripts/bundle.js',
    ],
    output: 'dist/bundle/main.js',
    commands: [['scripts/compile.js'], ['scripts/bundle.js']],
  },
  {
    name: 'the wasm kernel',
    sources: ['libs/cellfree/wasm'],
    output: 'dist/theta.wasm',
    commands: [
      [
        'node_modules/assemblyscript/bin/asc.js',
        ...['libs/cellfree/wasm/kernel.ts', '--outFile', 'dist/theta.wasm', '--enable', 'simd'],
        ...['--runtime', 'stub', '--optimizeLevel', '3', '--noAssert', '--use', 'abort='],
        // Warning 112 is about vectors that cross into JavaScript, and none does.
        ...['--disableWarning', '112'],
      ],
    ],
  },
  {
    name: 'the native kernel',
    sources: ['libs/cellfree/native', 'scripts/build-native.js'],
    output: 'build/theta.node',
    commands: [['scripts/build-native.js']],
  },
];

/** @param {string} path @returns {string[]} */
function listFiles(path) {
  if (!statSync(path).isDirectory()) return path.endsWith('.spec.ts') ? [] : [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => listFiles(join(path, name)));
}

/** @param {(typeof STEPS)[number]} step */
function digestStep({ sources, commands }) {
  const hash = createHash('sha256').update(JSON.stringify(commands));
  for (const path of ['package-lock.json', ...sources].flatMap(listFiles))
    hash.update(path).update(readFileSync(path));
  return hash.digest('hex');
}

mkdirSync(STAMPS, { recursive: true });
for (const step of STEPS) {
  const stamp = join(STAMPS, step.name.replaceAll(' ', '-'));
  const digest = digestStep(step);
  // The native kernel is optional, so its stamp also says whether it could be built.
  const describe = () => `${digest} ${existsSync(step.output)}`;
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === describe()) continue;
  console.error(`Building ${step.name}…`);
  // A step that fails leaves outputs that belong to no digest.
  rmSync(stamp, { force: true });
  for (const args of step.commands)
    if (spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] }).status !== 0)
      process.exit(1);
  writeFileSync(stamp, describe());
}
