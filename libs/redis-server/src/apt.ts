import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';

export interface Program {
  readonly command: string;
  readonly env: NodeJS.ProcessEnv;
}

export interface AptProgram {
  /** They are always fetched, and with them whatever else they need that this machine lacks. */
  readonly packages: readonly string[];
  /** From the root of the unpacked files. */
  readonly path: string;
}

export function works({ command, env }: Program): boolean {
  return spawnSync(command, ['--version'], { env }).status === 0;
}

function unpacked(root: string, { path }: AptProgram): Program {
  const libraries = ['usr/lib', 'lib'].map((folder) => join(root, folder)).filter(existsSync);
  const folders = libraries.flatMap((folder) =>
    readdirSync(folder).map((name) => join(folder, name)),
  );
  // A few packages keep a library of their own one level further down.
  const deeper = folders.map((folder) => join(folder, 'pulseaudio')).filter(existsSync);
  const env = { ...process.env, LD_LIBRARY_PATH: [...folders, ...deeper].join(':') };
  return { command: join(root, path), env };
}

/** On Debian and its kin, unpacks the distribution's build into the user's cache. It needs no root. */
export function fromApt(name: string, program: AptProgram, onDownload?: () => void): Program {
  const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'cellfree-sweep');
  const root = join(cache, `${name}-${process.arch}`);
  if (works(unpacked(root, program))) return unpacked(root, program);
  if (spawnSync('apt-get', ['--version']).status !== 0) throw new Error('this machine has no apt');
  onDownload?.();
  download(root, program);
  if (works(unpacked(root, program))) return unpacked(root, program);
  throw new Error('the one that apt fetched does not run here');
}

function download(root: string, program: AptProgram): void {
  mkdirSync(dirname(root), { recursive: true });
  const scratch = mkdtempSync(join(dirname(root), 'download-'));
  const run = (command: string, args: readonly string[]): string =>
    execFileSync(command, args, { cwd: scratch, stdio: 'pipe', encoding: 'utf8' });
  try {
    // A new machine has no package lists, and only root may write the system's.
    mkdirSync(join(scratch, 'lists', 'partial'), { recursive: true });
    const own = [
      '-o',
      `Dir::State::Lists=${join(scratch, 'lists')}`,
      '-o',
      `Dir::Cache=${scratch}`,
    ];
    // One broken source fails the update, and need not matter to the download.
    spawnSync('apt-get', [...own, 'update'], { cwd: scratch });
    const plan = run('apt-get', [
      ...own,
      'install',
      '--simulate',
      '--no-install-recommends',
      ...program.packages,
    ]);
    // An upgrade has the installed version in brackets, and is not needed.
    const lacking = [...plan.matchAll(/^Inst (\S+) \(/gm)].map(([, name]) => name);
    run('apt-get', [...own, 'download', ...new Set([...program.packages, ...lacking])]);
    for (const file of readdirSync(scratch).filter((name) => name.endsWith('.deb')))
      run('dpkg', ['-x', file, 'root']);
    if (works(unpacked(root, program))) return;
    rmSync(root, { recursive: true, force: true });
    renameSync(join(scratch, 'root'), root);
  } catch (cause) {
    throw new Error('apt could not fetch one', { cause });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
