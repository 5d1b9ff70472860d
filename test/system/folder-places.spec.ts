// Result folders and output on machines and file systems that are not the usual ones.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { convertSvg } from '../../libs/figures/src/chart/draw/render.js';
import { takeFolder } from '@libs/local';
import { resolveSpec, toEntries } from '@libs/sweep';
import { onCleanUp, scratchFolder } from '../support/basics.js';
import { cellfree, CLI, outputOf, Process, sets } from '../support/processes.js';

const TINY = { aps: 4, users: 2, csi: 'perfect', realizations: 16, kernel: 'wasm' };
const POINT = sets({ ...TINY, scheme: 'equal-power' });
const RUN = ['run', ...POINT, '--set', 'drops=2', '--threads', 1];

function inShell(line, args, cwd = scratchFolder(), before = []) {
  const [command, ...rest] = [...before, 'bash', '-c', line, 'bash', process.execPath, CLI];
  return new Process(command, [...rest, ...args], { cwd }).finished;
}

it.runIf(existsSync('/dev/full'))('output that cannot be written ends with status 1', async () => {
  const drop = ['drop', 0, '--json', ...POINT, '--set', 'aps=40'];
  // With a limit, the system takes the first part and reports no error for that call.
  for (const line of ['exec "$@" > /dev/full', 'ulimit -f 1; exec "$@" > drop.json']) {
    expect(await inShell(line, drop), line).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: the standard output is incomplete: E(NOSPC|FBIG)/),
    });
  }
});

it('a copy of a folder that is in use is free, and the folder is not, by any name', async () => {
  const [folder, copy, link] = [scratchFolder(), scratchFolder(), join(scratchFolder(), 'link')];
  onCleanUp(await takeFolder(folder));
  cpSync(folder, copy, { recursive: true });
  symlinkSync(folder, link);
  const waits = [];
  (await takeFolder(copy, { onWait: (message) => waits.push(message) }))();
  expect(waits).toEqual([]);
  for (const path of [folder, link]) await expect(takeFolder(path)).rejects.toThrow(/in use/);
});

it("spec.yaml runs again with commas in the names of the user's files", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'a, b.mjs'), 'export const allocate = () => [0.01, 0.01];');
  writeFileSync(join(cwd, 'c,d.mjs'), 'export const measure = () => ({ one: 1 });');
  const sweep = { ...TINY, drops: 2, scheme: ['a, b.mjs'], measures: ['c,d.mjs'] };
  writeFileSync(join(cwd, 'sweep.json'), JSON.stringify(sweep));
  for (const file of ['sweep.json', 'out/spec.yaml'])
    await outputOf(cellfree(['run', file, '--out', 'out', '--threads', 1], { cwd }));
  const provenance = JSON.parse(readFileSync(join(cwd, 'out', 'provenance.json'), 'utf8'));
  expect(provenance).toMatchObject({ dropsFound: 2, dropsComputed: 0 });
});

it('a comma parts rules and files, but not the name of one file', () => {
  const read = (sweep, ...files) => {
    const schemeDigests = Object.fromEntries(files.map((file) => [file, 'a'.repeat(64)]));
    return resolveSpec({ entries: toEntries({ ...sweep, schemeDigests }) }).spec;
  };
  // As in a spec.yaml of release 0.2, and in a sweep on its way to a server.
  expect(read({ scheme: './schemes/aaaaaaaaaaaa/a,b.py' }, 'a,b.py').scheme).toEqual(['a,b.py']);
  expect(read({ measures: 'a,b.py' }, 'a,b.py').measures).toBe('a,b.py');
  expect(read({ scheme: 'max-ee,./b.py' }, 'b.py').scheme).toEqual(['max-ee', 'b.py']);
  expect(read({ scheme: './a.py,b.py' }, 'a.py', 'b.py').scheme).toEqual(['a.py', 'b.py']);
});

const OWN_MOUNTS = ['unshare', '--map-root-user', '--mount'];
const READ_ONLY = 'mkdir -p ro && mount -t tmpfs -o ro none ro';
const canMount = (): boolean =>
  spawnSync(OWN_MOUNTS[0], [...OWN_MOUNTS.slice(1), 'bash', '-c', READ_ONLY], {
    cwd: scratchFolder(),
  }).status === 0;

it('a read-only folder is named, with the way out', async ({ skip }) => {
  skip(!canMount(), 'this user may not mount a file system');
  for (const args of [
    [...RUN, '--out', 'ro'],
    [...RUN, '--out', 'ro/new'],
    ['drop', 0, ...POINT, '--out', 'ro/map.svg'],
  ]) {
    const end = await inShell(`${READ_ONLY} && exec "$@"`, args, undefined, OWN_MOUNTS);
    expect(end).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/cannot write to ro\b.*: the file system is read-only; choose/),
    });
  }
});

it.runIf(process.platform === 'linux')(
  'a run replaces no file that it holds open, and waits for a busy one, as Windows needs',
  async () => {
    const setting = { cwd: realpathSync(scratchFolder()), env: { BUSY_ONCE: 'results.csv' } };
    const command = ['--import', packagePath('test', 'support', 'like-windows.js'), CLI];
    // The second run sets the first aside.
    for (const more of [['--set', 'aps=4,5'], []]) {
      const args = [...command, ...RUN, '--set', 'keepDrops=true', ...more, '--out', 'out'];
      await outputOf(new Process(process.execPath, args, setting).finished);
    }
    expect(existsSync(join(setting.cwd, 'out', 'earlier-1', 'progress.jsonl'))).toBe(true);
  },
);

it('a PDF declares version 1.4, the first with transparency', async () => {
  const svg = '<svg viewBox="0 0 9 9"><rect width="9" height="9" opacity="0.5"/></svg>';
  const pdf = (await convertSvg(svg, 'pdf', 'column')).toString('latin1');
  expect(pdf).toMatch(/^%PDF-1\.4\n.*\/ca 0\.5/s);
});

// Node 26 was the first to print one.
it('a module of the user runs without a warning of Node 26', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'mine.mjs'), 'export const allocate = () => [0.01, 0.01];');
  const args = ['drop', 0, ...sets({ ...TINY, scheme: 'mine.mjs' })];
  expect(await cellfree(args, { cwd })).toMatchObject({ status: 0, stderr: '' });
});
