import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export interface RedisBinary {
  readonly command: string;
  readonly env: NodeJS.ProcessEnv;
}

const DEBIAN_PACKAGES = ['redis-server', 'redis-tools', 'libjemalloc2', 'liblzf1', 'libatomic1'];
const HOW_TO_INSTALL =
  'Install it with "brew install redis" on macOS, "sudo dnf install redis" on RHEL (valkey on RHEL 10), or "sudo apt install redis-server" on Debian and Ubuntu';

function works(binary: RedisBinary): boolean {
  return spawnSync(binary.command, ['--version'], { env: binary.env }).status === 0;
}

export function redisOnPath(): RedisBinary | undefined {
  return ['redis-server', 'valkey-server']
    .map((command) => ({ command, env: process.env }))
    .find(works);
}

function unpacked(root: string): RedisBinary {
  const libraries = ['usr/lib', 'lib'].map((folder) => join(root, folder)).filter(existsSync);
  const paths = libraries.flatMap((folder) =>
    readdirSync(folder).map((name) => join(folder, name)),
  );
  return {
    command: join(root, 'usr/bin/redis-server'),
    env: { ...process.env, LD_LIBRARY_PATH: paths.join(':') },
  };
}

/** On Debian and Ubuntu, unpacks the distribution's Redis into the user's cache. It needs no root. */
export function redisFromApt(onDownload?: () => void): RedisBinary {
  const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'cellfree-sweep');
  const root = join(cache, `redis-${process.arch}`);
  if (works(unpacked(root))) return unpacked(root);
  if (spawnSync('apt-get', ['--version']).status !== 0)
    throw new Error(`no redis-server was found. ${HOW_TO_INSTALL}`);

  onDownload?.();
  mkdirSync(cache, { recursive: true });
  const scratch = mkdtempSync(join(cache, 'download-'));
  const run = (command: string, args: string[]): unknown =>
    execFileSync(command, args, { cwd: scratch, stdio: 'pipe' });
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
    run('apt-get', [...own, 'download', ...DEBIAN_PACKAGES]);
    for (const file of readdirSync(scratch).filter((name) => name.endsWith('.deb')))
      run('dpkg', ['-x', file, 'root']);
    if (!works(unpacked(root))) {
      rmSync(root, { recursive: true, force: true });
      renameSync(join(scratch, 'root'), root);
    }
  } catch (error) {
    throw new Error(`no redis-server was found, and apt could not fetch one. ${HOW_TO_INSTALL}`, {
      cause: error,
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  if (!works(unpacked(root)))
    throw new Error(`the redis-server that apt fetched does not run here. ${HOW_TO_INSTALL}`);
  return unpacked(root);
}
