import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { onCleanUp, scratchFolder } from '../support/basics.js';
import { Api } from '../support/cluster.js';
import { outputOf, Process, sets } from '../support/processes.js';
import { hasPython } from '../support/schemes.js';

const PROGRAM = `
import { type Drop, InputError, type Powers, type Results, runSweep, solveDrop, solveNetwork } from 'cellfree-sweep';
const results: Results = await runSweep({ aps: [8, 12], users: 4, apPowerW: '200 mW', drops: 5 });
const status: string = solveNetwork([[-100], [-110]]).status;
// @ts-expect-error There is no such scheme.
const refusal = await runSweep({ scheme: 'best' }).catch((error: unknown) => error instanceof InputError);
export const allocate = (drop: Drop): Powers =>
  drop.coefficients === 'per-user' ? drop.signal.map(() => 0.01) : drop.beamPower;
const scheme = './node_modules/cellfree-sweep/examples/schemes/heuristic.mjs';
const own = solveDrop(0, { aps: 8, precoder: 'conjugate', coefficients: 'per-link', scheme });
console.log(results.points.length, status, refusal, own.status);
`;

it('the tarball holds only what runs, and installs and works without a C++ compiler', async ({
  task,
}) => {
  const cwd = scratchFolder();
  const start = (command, ...args) =>
    new Process(command, args, { cwd, env: { CXX: 'no-compiler-here' } });
  const run = (...args) => outputOf(start(...args).finished);
  const [{ filename, files }] = JSON.parse(
    await run('npm', 'pack', packagePath(), '--json', '--ignore-scripts'),
  );
  expect(
    files
      .map(({ path }) => path)
      .filter(
        (path) =>
          /spec\.(js|d\.ts)$|test\/|bench\/|\.node$|\.pyc$|(?<!\.d)\.tsx?$/.test(path) &&
          !path.includes('/spec/'),
      ),
  ).toEqual([]);
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  await run('npm', 'install', `./${filename}`, '--prefer-offline', '--no-audit', '--no-fund');

  const [installed, cellfree] = [
    join(cwd, 'node_modules/cellfree-sweep'),
    join(cwd, 'node_modules/.bin/cellfree'),
  ];
  expect(readFileSync(join(installed, 'dist/bundle/LICENCES.txt'), 'utf8')).toMatch(
    /^===== bullmq [\d.]+ \(MIT\)\n+MIT License/m,
  );
  await run(cellfree, 'reproduce', '--drops', 8);
  expect(readFileSync(join(cwd, 'results/paper/report.html'), 'utf8')).toContain('wasm kernel');
  const small = ['run', join(installed, 'examples/own-site.yaml'), '--set', 'drops=3', '--json'];
  expect(await start(cellfree, ...small, '--set', 'kernel=native').finished).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/needs a C\+\+ compiler/),
  });

  if (hasPython(`the Python schemes in "${task.name}"`, 'numpy, scipy')) {
    const example = join(installed, 'examples/own-scheme.yaml');
    const { points } = JSON.parse(
      await run(cellfree, 'run', example, ...sets({ aps: 40, drops: 2 }), '--json'),
    );
    expect(points.map(({ scheme, failed, qosMet }) => [scheme, failed, qosMet])).toEqual([
      ['max-ee', 0, 1],
      ['heuristic.py', 0, 1],
      ['least_power.py', 0, 1],
    ]);
  }

  const up = start(cellfree, 'up', '--port', 0, '--threads', 1);
  onCleanUp(() => up.stop());
  const api = new Api((await up.says(/up at (\S+),/))[1]);
  expect(await api.text('/app.js')).toContain('New sweep');
  expect(await api.text('/docs/swagger-ui-bundle.js')).toContain('SwaggerUIBundle');
  expect(await run(cellfree, ...small, '--server', api.url)).toBe(
    await run(cellfree, ...small, '--out', 'local'),
  );
  await up.stop();

  // The same package with this machine's compiler, if it has one.
  await outputOf(new Process('npm', ['rebuild', 'cellfree-sweep'], { cwd }).finished);
  expect(existsSync(join(installed, 'build/theta.node'))).toBe(
    existsSync(packagePath('build/theta.node')),
  );

  // The library is typed, and needs neither Nest nor Redis.
  for (const name of ['@nestjs', 'bullmq', 'ioredis'])
    rmSync(join(cwd, 'node_modules', name), { recursive: true });
  writeFileSync(join(cwd, 'program.ts'), PROGRAM);
  const types = ['--types', 'node', '--typeRoots', packagePath('node_modules/@types')];
  await run(
    packagePath('node_modules/.bin/tsc'),
    'program.ts',
    '--strict',
    '--module',
    'nodenext',
    '--skipLibCheck',
    ...types,
  );
  expect(await run(process.execPath, 'program.js')).toBe('8 solved true solved\n');
});
