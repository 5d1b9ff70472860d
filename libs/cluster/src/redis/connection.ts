import { once } from 'node:events';
import { Logger } from '@nestjs/common';
import { type ChainableCommander, Redis, type RedisOptions } from 'ioredis';
import { InputError, scaleTimeout } from '@libs/common';
import { classifyFault, RedisFault } from './faults.js';
import { Keys } from './keys.js';
import { type Script, scripts, type SweepScript } from './scripts.js';
import { checkSettings } from './settings.js';
import { parseRedisUrl } from './url.js';

export interface ClusterOptions {
  readonly redis: string;
  readonly prefix: string;
}

/** A reply of about this size is quick on any link, and holds up neither Redis nor its reader. */
export const PAGE_BYTES = 1 << 20;

/** While Redis is away or refuses, a server answers at once and a worker waits. */
const PATIENCE = {
  server: { enableOfflineQueue: false, maxRetriesPerRequest: 0, commandTimeout: 3000 },
  worker: { maxRetriesPerRequest: null },
} satisfies Record<string, RedisOptions>;
type Role = keyof typeof PATIENCE;

/** A connection that owes a reply for this long is dead. BullMQ's wait for a job takes 5 s. */
const SILENCE_MS = 5000 + scaleTimeout(7000);
const CONNECT_MS = 5000;
const RETRY_MS = 1000;
/** Whatever is refused is tried again within a second, so a fault not met for this long is mended. */
const REFUSAL_MS = 3000;
/** How often a server on a replica looks whether its address has come to lead to a primary. */
const LOOK_FOR_PRIMARY_MS = 5000;
/** For ioredis: connect anew, and send the refused command again. */
const RESEND = 2;

/** The replies of a pipeline or a transaction, or its first error. */
export async function awaitReplies<Replies extends unknown[]>(
  batch: ChainableCommander,
): Promise<Replies> {
  const replies = (await batch.exec()) ?? [];
  const failure = replies.find(([error]) => error)?.[0];
  if (failure) throw failure;
  return replies.map(([, reply]) => reply) as Replies;
}

export class Connection {
  readonly redis: Redis;
  readonly keys: Keys;
  readonly address: string;
  /** Counts the times it has connected. Each time, the address may have led to another Redis. */
  generation = 0;
  private readonly log = new Logger('redis');
  private readonly logged = new Set<string>();
  private mendedCheck?: NodeJS.Timeout;
  private absence?: RedisFault;
  private refusal?: { fault: RedisFault; ms: number };
  private connectedMs = 0;

  private constructor(
    { redis: url, prefix }: ClusterOptions,
    private readonly role: Role,
  ) {
    this.keys = new Keys(prefix);
    const { options, address } = parseRedisUrl(url);
    this.address = address;
    // BullMQ's own connections are copies of this one, and so share these two functions.
    const redis = (this.redis = new Redis({
      ...options,
      ...PATIENCE[role],
      // A second write of the handshake would fail before Redis's reason for closing is read.
      disableClientInfo: true,
      maintNotifications: 'disabled',
      keepAlive: 10_000,
      connectTimeout: CONNECT_MS,
      socketTimeout: SILENCE_MS,
      retryStrategy: (attempt) =>
        role === 'worker' && this.recentRefusal ? RETRY_MS : Math.min(100 * attempt, RETRY_MS),
      reconnectOnError: (error) => this.onRefusal(error),
    }));
    // Each BullMQ queue and worker adds listeners of its own.
    redis.setMaxListeners(Infinity);
    for (const [name, lua] of scripts()) redis.defineCommand(`cellfree:${name}`, { lua });
  }

  /** Fails on a Redis that refuses the login or could lose data. One that is down is waited for. */
  static async open(options: ClusterOptions, role: Role): Promise<Connection> {
    const connection = new Connection(options, role);
    try {
      await connection.start();
    } catch (error) {
      connection.close();
      throw error;
    }
    return connection;
  }

  /** What is wrong with Redis now, as far as this process has met it. */
  get fault(): RedisFault | undefined {
    if (this.recentRefusal || this.redis.status === 'ready') return this.recentRefusal;
    return this.absence ?? new RedisFault('away');
  }

  /** The fault behind an error of a command, if there is one. */
  explain(error: unknown): RedisFault | undefined {
    const fault = classifyFault(error);
    return fault && (this.fault ?? fault);
  }

  /** Remembers a fault for a while, and logs it once. */
  report(fault: RedisFault): void {
    const known = this.recentRefusal;
    if (fault.kind === 'away') this.absence = fault;
    // A script's refusal does not name the command.
    else if (known?.kind !== fault.kind || fault.particulars || !known.particulars)
      this.refusal = { fault, ms: performance.now() };
    const { address } = this;
    const msg =
      fault.kind === 'away'
        ? `Redis at ${address} is away, and is tried again: ${fault.particulars}`
        : fault.message;
    if (!this.logged.has(msg)) this.log.warn({ msg, fault: fault.kind, address });
    this.logged.add(msg);
    this.mendedCheck ??= setInterval(() => this.logIfMended(), RETRY_MS).unref();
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
    clearInterval(this.mendedCheck);
    this.redis.disconnect();
  }

  private get recentRefusal(): RedisFault | undefined {
    const { refusal } = this;
    return refusal && performance.now() - refusal.ms < REFUSAL_MS ? refusal.fault : undefined;
  }

  /**
   * A worker holds a refused command until Redis takes it. So BullMQ, which would ask again without
   * a pause and charge the error to a job, sees only a slow reply.
   */
  private onRefusal(error: Error & { command?: { name: string } }): boolean | typeof RESEND {
    const fault = classifyFault(error);
    if (!fault) return false;
    this.report(fault);
    if (this.role === 'worker') return error.command?.name !== 'info' && RESEND;
    return fault.kind === 'read-only' && performance.now() - this.connectedMs > LOOK_FOR_PRIMARY_MS;
  }

  private logIfMended(): void {
    if (this.fault) return;
    this.log.log(`Redis at ${this.address} works again`);
    this.logged.clear();
    clearInterval(this.mendedCheck);
    this.mendedCheck = undefined;
  }

  private async start(): Promise<void> {
    const { redis, log, address } = this;
    redis.on('ready', () => {
      this.generation++;
      this.connectedMs = performance.now();
      this.absence = undefined;
    });
    // Only the message is logged: the error itself carries the command, with its password.
    redis.on('error', (error: NodeJS.ErrnoException) => {
      const fault = classifyFault(error);
      const reason = error.code?.startsWith('E') ? error.code : error.message;
      this.report(fault && fault.kind !== 'away' ? fault : new RedisFault('away', reason));
    });
    // Neither comes while Redis loads its data, or if it closes each connection without a word.
    const isReady = await once(redis, 'ready', { signal: AbortSignal.timeout(CONNECT_MS) }).then(
      () => true,
      () => false,
    );
    if (this.fault?.kind === 'login') {
      throw new InputError(
        `Redis at ${address} refused the login; check the user, password and database in the URL`,
      );
    }
    if (isReady) await this.checkSettings();
    redis.on('ready', () => {
      if (!this.recentRefusal)
        this.checkSettings().catch(({ message }: Error) => log.error(message));
    });
  }

  private async checkSettings(): Promise<void> {
    // A failure of INFO is a fault like any other, and has been reported.
    const warning = checkSettings(await this.redis.info().catch(() => ''), this.address);
    if (warning) this.log.warn(warning);
  }
}
