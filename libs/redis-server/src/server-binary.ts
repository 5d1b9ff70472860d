import { fromApt, type Program, works } from './apt.js';

export type RedisBinary = Program;

const DEBIAN = {
  packages: ['redis-server', 'redis-tools', 'libjemalloc2', 'liblzf1', 'libatomic1'],
  path: 'usr/bin/redis-server',
};
const HOW_TO_INSTALL =
  'Install it with "brew install redis" on macOS, "sudo dnf install redis" on RHEL (valkey on RHEL 10), "sudo apt install redis-server" on Debian and Ubuntu, or without root with "conda install -c conda-forge redis-server"';

export function redisOnPath(): RedisBinary | undefined {
  return ['redis-server', 'valkey-server']
    .map((command) => ({ command, env: process.env }))
    .find(works);
}

export function redisFromApt(onDownload?: () => void): RedisBinary {
  try {
    return fromApt('redis', DEBIAN, onDownload);
  } catch (cause) {
    throw new Error(
      `no redis-server was found, and ${(cause as Error).message}. ${HOW_TO_INSTALL}`,
      { cause },
    );
  }
}
