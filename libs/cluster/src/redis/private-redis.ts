import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import type { RedisBinary } from './server-binary.js';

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

const POLL_MS = 50;

/** Replaces the file, so that it cannot keep an earlier, wider mode. */
function writeSecret(path: string, text: string): void {
  rmSync(path, { force: true });
  writeFileSync(path, text, { mode: 0o600 });
}

/** The reply, or the error, to one command. */
async function ask(login: Login, command: string): Promise<unknown> {
  const redis = new Redis({
    ...login,
    lazyConnect: true,
    enableReadyCheck: false,
    retryStrategy: () => null,
  });
  redis.on('error', () => undefined);
  try {
    await redis.connect();
    return await redis.call(command);
  } catch (error) {
    return error;
  } finally {
    redis.disconnect();
  }
}

/** A killed `up` leaves its Redis running, and two must never write one append-only file. */
async function stopOrphan(login: Login): Promise<void> {
  const answers = async (): Promise<boolean> =>
    /PONG|LOADING/.test(String(await ask(login, 'PING')));
  while (await answers()) {
    await ask(login, 'SHUTDOWN');
    await sleep(POLL_MS);
  }
  rmSync(dirname(login.path), { recursive: true, force: true });
}

/**
 * Starts a Redis that keeps its data in `folder`. It listens on a socket that only this user can
 * open, and on `network` too if that is given. Its password is never on a command line.
 */
export async function startPrivateRedis(
  binary: RedisBinary,
  folder: string,
  network?: { host: string; port: number },
): Promise<PrivateRedis> {
  const [loginFile, configFile, joinFile, logFile] = [
    'login.json',
    'redis.conf',
    'redis-url',
    'redis.log',
  ].map((name) => resolve(folder, name));
  const earlier = existsSync(loginFile)
    ? (JSON.parse(readFileSync(loginFile, 'utf8')) as Login)
    : undefined;
  if (earlier && dirname(earlier.path).includes('cellfree-redis-')) await stopOrphan(earlier);
  // A socket's path is limited to about 100 bytes, so it cannot lie in the data folder.
  const login: Login = {
    path: join(mkdtempSync(join(tmpdir(), 'cellfree-redis-')), 'socket'),
    password: earlier?.password ?? randomBytes(24).toString('hex'),
  };
  writeSecret(loginFile, JSON.stringify(login));
  const listen = network
    ? [`port ${network.port}`, `bind ${JSON.stringify(network.host)}`]
    : ['port 0'];
  const config = [
    `unixsocket ${JSON.stringify(login.path)}`,
    'unixsocketperm 700',
    `requirepass ${login.password}`,
    'appendonly yes',
    'maxmemory-policy noeviction',
    'logfile redis.log',
    ...listen,
  ];
  writeSecret(configFile, `${config.join('\n')}\n`);
  rmSync(joinFile, { force: true });
  if (network) {
    const host = ['0.0.0.0', '::'].includes(network.host)
      ? hostname()
      : network.host.replace(/.*:.*/, '[$&]');
    writeSecret(joinFile, `redis://:${login.password}@${host}:${network.port}\n`);
  }

  // In a process group of its own, so that Ctrl-C does not stop it before the last results are in.
  const child = spawn(binary.command, [configFile], {
    cwd: folder,
    env: binary.env,
    stdio: 'ignore',
    detached: true,
  });
  const exited = once(child, 'exit').finally(() =>
    rmSync(dirname(login.path), { recursive: true, force: true }),
  );
  const crashed = exited.then(() => {
    const lastLine = existsSync(logFile)
      ? readFileSync(logFile, 'utf8').trim().split('\n').at(-1)
      : '';
    throw new Error(`the private Redis stopped: ${lastLine} (see ${logFile})`);
  });
  while ((await Promise.race([crashed, ask(login, 'PING')])) !== 'PONG') await sleep(POLL_MS);
  return {
    url: `unix://${encodeURI(login.path)}?password=${login.password}`,
    joinFile: network && joinFile,
    crashed,
    async stop() {
      child.kill('SIGTERM');
      await exited;
    },
  };
}
