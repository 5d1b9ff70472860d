import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  closeSync,
  existsSync,
  readFileSync,
  renameSync,
  rmdir,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { claimDataFolder } from './data-folder.js';
import type { RedisBinary } from './server-binary.js';
import { makeSocketFolder, newSocketPath } from './socket-folder.js';

export interface PrivateRedis {
  readonly url: string;
  /** The file that holds the URL for other machines, if Redis listens for them. */
  readonly joinFile?: string;
  /** Rejects if Redis ends on its own. */
  readonly crashed: Promise<never>;
  stop(): Promise<void>;
}

interface Login {
  readonly path: string;
  readonly password: string;
}

interface Network {
  readonly host: string;
  readonly port: number;
}

const POLL_MS = 50;
const SOCKET_CHECK_MS = 1000;

/** Replaces the file, so that it cannot keep an earlier, wider mode. */
function writeSecret(path: string, text: string): void {
  const draft = `${path}.draft`;
  rmSync(draft, { force: true });
  writeFileSync(draft, text, { mode: 0o600, flush: true });
  renameSync(draft, path);
}

async function answers(login: Login): Promise<boolean> {
  const redis = new Redis({
    ...login,
    lazyConnect: true,
    enableReadyCheck: false,
    retryStrategy: () => null,
  });
  redis.on('error', () => undefined);
  try {
    await redis.connect();
    return (await redis.ping()) === 'PONG';
  } catch {
    return false;
  } finally {
    redis.disconnect();
  }
}

/** Nothing if there is none, or a power cut has left it empty. */
function readLogin(path: string): Login | undefined {
  const text = existsSync(path) ? readFileSync(path, 'utf8') : '';
  return text ? (JSON.parse(text) as Login) : undefined;
}

/** Writes redis.conf and login.json, and for other machines redis-url. The password stays as it was. */
function configure(folder: string, network?: Network): { login: Login; joinFile?: string } {
  const [loginFile, joinFile] = ['login.json', 'redis-url'].map((name) => resolve(folder, name));
  const earlier = readLogin(loginFile);
  // A killed `up` leaves the folder of its socket. One that is in use is not empty, and stays.
  if (earlier?.path.includes('cellfree-redis-')) rmdir(dirname(earlier.path), () => undefined);
  const password = earlier?.password ?? randomBytes(24).toString('hex');
  const login = { path: newSocketPath(), password };
  writeSecret(loginFile, JSON.stringify(login));
  const config = [
    `unixsocket ${JSON.stringify(login.path)}`,
    'unixsocketperm 700',
    `requirepass ${login.password}`,
    'appendonly yes',
    'maxmemory-policy noeviction',
    'logfile redis.log',
    ...(network ? [`port ${network.port}`, `bind ${JSON.stringify(network.host)}`] : ['port 0']),
  ];
  writeSecret(resolve(folder, 'redis.conf'), `${config.join('\n')}\n`);
  rmSync(joinFile, { force: true });
  if (!network) return { login };
  const host = ['0.0.0.0', '::'].includes(network.host)
    ? hostname()
    : network.host.replace(/.*:.*/, '[$&]');
  writeSecret(joinFile, `redis://:${login.password}@${host}:${network.port}\n`);
  return { login, joinFile };
}

/** One life of the server. It ends with this process, even if that is killed. */
class ServerProcess {
  readonly crashed: Promise<never>;
  private readonly child: ChildProcess;
  private readonly exited: Promise<unknown>;
  private isStopping = false;

  constructor(binary: RedisBinary, folder: string, lock: number) {
    // In process groups of their own, so that Ctrl-C does not stop Redis before the last results are in.
    this.child = spawn(binary.command, [resolve(folder, 'redis.conf')], {
      cwd: folder,
      env: binary.env,
      stdio: ['ignore', 'ignore', 'ignore', lock],
      detached: true,
    });
    // Its input ends when this process does.
    const watchdog = spawn('sh', ['-c', 'read _; kill "$0"', String(this.child.pid)], {
      stdio: ['pipe', 'ignore', 'ignore'],
      detached: true,
    }).on('error', () => undefined);
    this.exited = once(this.child, 'exit').finally(() => watchdog.kill('SIGKILL'));
    this.crashed = this.exited.then(() => {
      if (this.isStopping) return new Promise<never>(() => undefined);
      const logFile = resolve(folder, 'redis.log');
      const log = existsSync(logFile) ? readFileSync(logFile, 'utf8') : '';
      throw new Error(
        `the private Redis stopped: ${log.trim().split('\n').at(-1)} (see ${logFile})`,
      );
    });
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    this.child.kill('SIGTERM');
    await this.exited.catch(() => undefined);
  }
}

/**
 * Starts a Redis that keeps its data in `folder`. It listens on a socket that only this user can
 * open, and on `network` too if that is given. Its password is never on a command line.
 */
export async function startPrivateRedis(
  binary: RedisBinary,
  folder: string,
  network?: Network,
): Promise<PrivateRedis> {
  const lock = await claimDataFolder(folder);
  const { login, joinFile } = configure(folder, network);
  const stopping = new AbortController();
  let server = new ServerProcess(binary, folder, lock);
  const stop = async (): Promise<void> => {
    stopping.abort();
    await server.stop();
    closeSync(lock);
    rmSync(dirname(login.path), { recursive: true, force: true });
  };
  const started = async (): Promise<void> => {
    while (!stopping.signal.aborted && !(await Promise.race([server.crashed, answers(login)])))
      await sleep(POLL_MS);
  };
  // A cleaner of temporary files may take the socket, and only a new start makes it again.
  const keep = async (): Promise<never> => {
    for (;;) {
      await Promise.race([server.crashed, waitForRemoval(login.path, stopping.signal)]);
      await server.stop();
      stopping.signal.throwIfAborted();
      rmSync(dirname(login.path), { recursive: true, force: true });
      makeSocketFolder(login.path);
      server = new ServerProcess(binary, folder, lock);
      await started();
    }
  };
  await started().catch(async (error: unknown) => {
    await stop();
    throw error;
  });
  const crashed = keep();
  // Whoever stops Redis no longer waits for this.
  crashed.catch(() => undefined);
  return {
    url: `unix://${encodeURI(login.path)}?password=${login.password}`,
    joinFile,
    crashed,
    stop,
  };
}

async function waitForRemoval(path: string, signal: AbortSignal): Promise<void> {
  while (existsSync(path)) await sleep(SOCKET_CHECK_MS, undefined, { signal });
}
