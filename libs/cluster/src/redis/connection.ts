import { readFileSync } from 'node:fs';
import { Logger } from '@nestjs/common';
import { type ChainableCommander, Redis, type RedisOptions } from 'ioredis';
import { packagePath } from '@libs/cellfree';
import { InputError } from '@libs/sweep';
import { Keys } from './keys.js';
import { parseRedisUrl } from './url.js';

export interface ClusterOptions {
  readonly redis: string;
  readonly prefix: string;
}

const SWEEP_SCRIPTS = [
  'create',
  'commit',
  'begin-job',
  'fail-job',
  'control',
  'extend',
  'settle-kernel',
  'end-search',
  'keep',
  'regroup',
  'delete',
] as const;
const OTHER_SCRIPTS = ['lease', 'freeze-v1', 'remove-v1'] as const;
type SweepScript = (typeof SWEEP_SCRIPTS)[number];
type Script = SweepScript | (typeof OTHER_SCRIPTS)[number];

/** While Redis is away, a server answers at once and a worker waits. */
const PATIENCE = {
  server: { enableOfflineQueue: false, maxRetriesPerRequest: 0, commandTimeout: 3000 },
  worker: { maxRetriesPerRequest: null },
} satisfies Record<string, RedisOptions>;

const LEAST_REDIS_VERSION = 6;
const REFUSED_LOGIN = /^(WRONGPASS|NOAUTH|NOPERM)|invalid password|DB index/i;

export function isRedisOutage(error: unknown): boolean {
  const outage =
    /^(LOADING|BUSY|OOM|MISCONF|READONLY|NOAUTH)|Stream isn't writeable|Command timed out|Connection is closed|max retries per request|ECONN|EPIPE|^(connect|read|getaddrinfo) E/;
  return error instanceof Error && outage.test(error.message);
}

/** The replies of a pipeline or a transaction, or its first error. */
export async function repliesOf<Replies extends unknown[]>(
  batch: ChainableCommander,
): Promise<Replies> {
  const replies = (await batch.exec()) ?? [];
  const failure = replies.find(([error]) => error)?.[0];
  if (failure) throw failure;
  return replies.map(([, reply]) => reply) as Replies;
}

export class Connection {
  private readonly log = new Logger('redis');
  private lastError = '';

  private constructor(
    readonly redis: Redis,
    readonly keys: Keys,
    private readonly address: string,
  ) {
    const lua = (name: string): string =>
      readFileSync(packagePath('libs', 'cluster', 'lua', `${name}.lua`), 'utf8');
    for (const name of SWEEP_SCRIPTS)
      redis.defineCommand(`cellfree:${name}`, { lua: lua('prelude') + lua(name) });
    for (const name of OTHER_SCRIPTS) redis.defineCommand(`cellfree:${name}`, { lua: lua(name) });
  }

  /** Fails on a Redis that refuses the login or could lose data. One that is down is waited for. */
  static async open(
    { redis: url, prefix }: ClusterOptions,
    role: keyof typeof PATIENCE,
  ): Promise<Connection> {
    const keys = new Keys(prefix);
    const { options, address } = parseRedisUrl(url);
    const redis = new Redis({
      ...options,
      ...PATIENCE[role],
      keepAlive: 10_000,
      retryStrategy: (attempt) => Math.min(100 * attempt, 1000),
    });
    // Each BullMQ queue and worker adds listeners of its own.
    redis.setMaxListeners(50);
    const connection = new Connection(redis, keys, address);
    try {
      await connection.start();
    } catch (error) {
      redis.disconnect();
      throw error;
    }
    return connection;
  }

  get isReady(): boolean {
    return this.redis.status === 'ready';
  }

  run(
    script: Script,
    keys: readonly string[],
    args: readonly (string | number)[],
  ): Promise<unknown> {
    const commands = this.redis as unknown as Record<
      string,
      (...args: unknown[]) => Promise<unknown>
    >;
    return commands[`cellfree:${script}`](keys.length, ...keys, ...args);
  }

  /** Runs one of the scripts that change a sweep. */
  change(
    script: SweepScript,
    id: string,
    args: object = {},
    moreKeys: string[] = [],
  ): Promise<unknown> {
    return this.run(script, [...this.keys.ofSweep(id), ...moreKeys], [id, JSON.stringify(args)]);
  }

  close(): void {
    this.redis.disconnect();
  }

  private async start(): Promise<void> {
    const { redis, log, address } = this;
    const firstError = await new Promise<Error | undefined>((resolve) => {
      redis.once('ready', () => resolve(undefined));
      // Only the message is logged: the error itself carries the command, with its password.
      redis.on('error', (error: Error & { code?: string }) => {
        const reason = error.message || (error.code ?? 'no connection');
        if (reason !== this.lastError)
          log.warn(`Redis at ${address} is away, and is tried again: ${reason}`);
        this.lastError = reason;
        resolve(error);
      });
    });
    if (firstError && REFUSED_LOGIN.test(firstError.message)) {
      throw new InputError(
        `Redis at ${address} refused the login; check the user, password and database in the URL`,
      );
    }
    if (!firstError) await this.checkSettings();
    redis.on('ready', () => {
      this.lastError = '';
      log.log(`Redis at ${address} is there again`);
      this.checkSettings().catch(({ message }: Error) => log.error(message));
    });
  }

  private async checkSettings(): Promise<void> {
    const info = await this.redis.info();
    const setting = (name: string): string | undefined =>
      new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
    const [version, policy = 'noeviction'] = [
      setting('redis_version'),
      setting('maxmemory_policy'),
    ];
    if (Number.parseInt(version ?? '') < LEAST_REDIS_VERSION) {
      throw new InputError(
        `Redis at ${this.address} is version ${version}; use ${LEAST_REDIS_VERSION} or later`,
      );
    }
    if (policy !== 'noeviction') {
      throw new InputError(
        `Redis at ${this.address} has maxmemory-policy ${policy}, and could discard results; set it to noeviction`,
      );
    }
    if (setting('aof_enabled') === '0') {
      this.log.warn(
        `Redis at ${this.address} has no append-only file, so a crash loses recent work; set appendonly yes`,
      );
    }
  }
}
