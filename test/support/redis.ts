import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
// Not the library's index, with which every test file would load Nest.
import {
  type RedisBinary,
  redisFromApt,
  redisOnPath,
} from '../../libs/redis-server/src/server-binary.js';
import { freePort, onCleanUp, scratchFolder, until } from './basics.js';
import { Process } from './processes.js';

let source: RedisBinary | 'container' | undefined;

/** Redis on the PATH, else in a container where Docker answers, else from apt. Otherwise it throws. */
export function redisSource(): RedisBinary | 'container' {
  const dockerAnswers = (): boolean =>
    spawnSync('docker', ['info'], { timeout: 20_000 }).status === 0;
  return (source ??= redisOnPath() ?? (dockerAnswers() ? 'container' : redisFromApt()));
}

/** A real Redis with an append-only file, that can be killed and started again on its port and data. */
export class TestRedis {
  readonly data = join(scratchFolder(), 'data');
  /** Where another container finds it, since the loopback of a container is its own. */
  private containerIp?: string;
  private killRunning?: () => Promise<unknown>;

  private constructor(
    readonly port: number,
    private readonly password?: string,
  ) {
    mkdirSync(this.data);
    onCleanUp(() => this.kill());
  }

  static async start(password?: string): Promise<TestRedis> {
    const redis = new TestRedis(await freePort(), password);
    await redis.restart();
    return redis;
  }

  get url(): string {
    return `redis://${this.password ? `:${encodeURIComponent(this.password)}@` : ''}127.0.0.1:${this.port}`;
  }

  async restart(): Promise<void> {
    const binary = redisSource();
    if (binary === 'container') {
      const { RedisContainer } = await import('@testcontainers/redis');
      const binding = { HostIp: '127.0.0.1', HostPort: String(this.port) };
      // Docker publishes a port on all interfaces unless told, and Testcontainers has no word for that.
      class LoopbackRedis extends RedisContainer {
        protected override beforeContainerCreated(): Promise<void> {
          this.hostConfig.PortBindings = { '6379/tcp': [binding] };
          return Promise.resolve();
        }
      }
      const container = await new LoopbackRedis('redis:7.4')
        .withExposedPorts({ container: 6379, host: this.port })
        .withPersistence(this.data)
        .withUser(String(process.getuid?.() ?? 0))
        .withPassword(this.password ?? '')
        .start();
      this.containerIp = container.getIpAddress(container.getNetworkNames()[0]);
      this.killRunning = () => container.stop({ timeout: 0 });
    } else {
      const settings = {
        port: this.port,
        bind: '127.0.0.1',
        dir: this.data,
        appendonly: 'yes',
        save: '',
        requirepass: this.password ?? '',
      };
      const server = new Process(
        binary.command,
        Object.entries(settings).flatMap(([name, value]) => [`--${name}`, value]),
        { env: binary.env },
      );
      this.killRunning = () => server.stop('SIGKILL');
      await server.says(/Ready to accept/);
    }
    // A rewrite in the background would make a copy of the folder inconsistent.
    await until('Redis', () => this.call('CONFIG', 'SET', 'auto-aof-rewrite-percentage', '0'));
  }

  /** Makes this a replica of `primary`, and waits until it has all that. */
  async follow(primary: TestRedis): Promise<void> {
    await primary.call('CONFIG', 'SET', 'repl-diskless-sync-delay', 0);
    const { containerIp, port } = primary;
    await this.call('REPLICAOF', containerIp ?? '127.0.0.1', containerIp ? 6379 : port);
    await until('the replica', async () => /master_link_status:up/.test(await this.call('INFO')));
  }

  async kill(): Promise<void> {
    await this.killRunning?.();
    this.killRunning = undefined;
  }

  snapshot(): string {
    const copy = scratchFolder();
    cpSync(this.data, copy, { recursive: true });
    return copy;
  }

  async restore(snapshot: string): Promise<void> {
    await this.kill();
    rmSync(this.data, { recursive: true });
    cpSync(snapshot, this.data, { recursive: true });
    await this.restart();
  }

  /** A connection that lasts until clean-up, for when Redis takes no new ones. */
  connect(): Redis {
    const redis = new Redis(this.url).on('error', () => undefined);
    onCleanUp(() => redis.disconnect());
    return redis;
  }

  async call<Reply = string>(command: string, ...args: (string | number)[]): Promise<Reply> {
    const redis = new Redis(this.url, { retryStrategy: () => null }).on('error', () => undefined);
    try {
      return (await redis.call(command, ...args)) as Reply;
    } finally {
      redis.disconnect();
    }
  }
}
