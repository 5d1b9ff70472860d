// Installs and builds what is missing or out of date. It needs only Node, so it runs on a fresh clone.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

/** @param {string} path */
const readText = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : '');

function isInstalled() {
  const { dependencies, devDependencies } = JSON.parse(readText('package.json'));
  return Object.entries({ ...dependencies, ...devDependencies }).every(
    ([name, version]) =>
      JSON.parse(readText(join('node_modules', name, 'package.json')) || '{}').version === version,
  );
}

try {
  if (!isInstalled()) {
    console.error('Installing dependencies…');
    // The flags undo what a surrounding `npm install --global` passes down.
    execSync(
      'npm ci --global=false --location=project --prefix . --include=dev --ignore-scripts --loglevel=error --no-audit --no-fund',
      { stdio: ['ignore', 2, 2] },
    );
  }
  if (!process.argv.includes('--no-build'))
    execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
} catch {
  console.error('The setup failed; the output above has the cause.');
  process.exitCode = 1;
}
