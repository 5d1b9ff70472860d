import { once } from 'node:events';
import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { STAGES } from '@libs/cellfree';
import { type ClusterOptions, jsonLogger, type OfferedFile } from '@libs/cluster';
import { decodeText, InputError, readBytes } from '@libs/common';
import type { Server, ServerOptions } from '@libs/http';
import { foreignFile, grantedCpus, makeFolder, takeFolder } from '@libs/local';
import { REDIS_LOCK, redisFromApt, redisOnPath, startPrivateRedis } from '@libs/redis-server';
import { listUserPaths, localKernels, parseSweepText } from '@libs/sweep';
import { allowFile, checkFile, isUserCodePath } from '@libs/user-code';
import { stopSignal } from './interruption.js';
import { tokenFromEnvironment } from './remote/client.js';
import { say, warn } from './terminal/output.js';

export interface ServerFlags extends ClusterOptions {
  readonly port: number;
  readonly host?: string;
  readonly basePath?: string;
}

interface FileFlags {
  readonly allow?: readonly string[];
  readonly scheme?: readonly string[];
}

export interface WorkerFlags extends ClusterOptions, FileFlags {
  readonly threads?: number;
  readonly idleExit?: number;
  readonly drain?: number;
  readonly lock?: number;
}

export interface UpFlags extends Omit<ServerFlags, 'redis'>, FileFlags {
  readonly data: string;
  readonly redisPort: number;
  readonly threads?: number;
}

export type Role = 'serve' | 'coordinator' | 'aggregator';
type Logger = ServerOptions['logger'];

const LOOPBACK = '127.0.0.1';

// Each service loads only its own part, since loading takes most of its start.
async function listen(role: Role, flags: ServerFlags, logger: Logger): Promise<Server> {
  const { host = LOOPBACK } = flags;
  const [{ startServer }, { CoordinatorModule }, { AggregatorModule }] = await Promise.all([
    import('@libs/http'),
    import('@apps/coordinator'),
    import('@apps/aggregator'),
  ]);
  const modules = {
    serve: [CoordinatorModule, AggregatorModule],
    coordinator: [CoordinatorModule],
    aggregator: [AggregatorModule],
  };
  return startServer({
    ...flags,
    host,
    token: tokenFromEnvironment(),
    logger,
    modules: modules[role],
    dashboard: role === 'serve',
  });
}

export async function serve(role: Role, flags: ServerFlags): Promise<void> {
  const stopped = once(stopSignal(), 'abort');
  const server = await listen(role, flags, jsonLogger());
  await stopped;
  await server.close();
}

/** A file of the user's code, or all those that a sweep file names. */
function listFilesIn(path: string): string[] {
  if (isUserCodePath(path)) return [path];
  const entries = parseSweepText(decodeText(readBytes(path), path), path);
  const paths = listUserPaths({ entries }, dirname(path));
  if (paths.length === 0) warn(`${path} names no file of your code, so --allow has no effect`);
  return paths;
}

/** The only files that this machine will run. One that cannot run is refused before any job. */
function offer({ allow = [], scheme = [] }: FileFlags): OfferedFile[] {
  const files = [...new Set([...scheme, ...allow.flatMap(listFilesIn)])].map(allowFile);
  return files.map((file) => {
    const { stages, warnings } = checkFile(file);
    warnings.forEach(warn);
    const keys = stages.map((stage) => STAGES[stage].parameter);
    return { name: file.name.normalize(), digest: file.digest, keys };
  });
}

export async function work(
  flags: WorkerFlags,
  logger = jsonLogger(),
  stop = stopSignal(),
  schemes = offer(flags),
): Promise<void> {
  const { redis, prefix, threads = grantedCpus(), idleExit, drain = 20, lock = 20 } = flags;
  const { runWorker } = await import('@apps/worker');
  return runWorker(
    {
      redis,
      prefix,
      threads,
      kernels: localKernels(),
      schemes,
      idleExitSeconds: idleExit,
      drainSeconds: drain,
      lockSeconds: lock,
    },
    logger,
    stop,
  );
}

export async function up({ data, host, redisPort, ...flags }: UpFlags): Promise<void> {
  const stop = stopSignal();
  const token = tokenFromEnvironment();
  const schemes = offer(flags);
  const binary =
    redisOnPath() ??
    redisFromApt(() =>
      say('no redis-server was found; fetching the one of this distribution into your cache'),
    );
  if (statSync(data, { throwIfNoEntry: false })?.isDirectory() === false)
    throw new InputError(`${data} is a file, not a folder; choose another with --data`);
  const foreign = foreignFile(data, [REDIS_LOCK, 'login.json.draft']);
  if (foreign && !existsSync(join(data, 'login.json'))) {
    throw new InputError(
      `${data} holds other files, such as ${foreign}; give --data an empty folder, or one from an earlier "cellfree up"`,
    );
  }
  makeFolder(data, 0o700);
  const cleanUps: (() => unknown)[] = [
    await takeFolder(data, { flag: '--data', signal: stop, onWait: say }),
  ];
  try {
    const redis = await startPrivateRedis(
      binary,
      data,
      host === undefined ? undefined : { host, port: redisPort },
    );
    cleanUps.push(() => redis.stop());
    const logger = jsonLogger('warn');
    const server = await listen(
      'serve',
      { ...flags, redis: redis.url, host: token ? host : undefined },
      logger,
    );
    cleanUps.push(() => server.close());

    say(`cellfree is up at ${server.url}, with its data in ${data}. Ctrl-C stops it.`);
    if (redis.joinFile)
      say(
        `Other machines join with the URL in ${redis.joinFile}, as REDIS_URL of "cellfree worker".`,
      );
    if (host !== undefined && !token)
      say('Without CELLFREE_TOKEN, the dashboard and the API stay on loopback.');
    await Promise.race([
      work({ ...flags, redis: redis.url }, logger, stop, schemes),
      redis.crashed,
    ]);
  } finally {
    for (const cleanUp of cleanUps.toReversed()) await cleanUp();
  }
}
