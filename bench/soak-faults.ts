import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '../test/support/basics.js';
import { type Api, Cluster } from '../test/support/cluster.js';
import type { Process } from '../test/support/processes.js';
import { TestRedis } from '../test/support/redis.js';
import { Relay } from '../test/support/relay.js';
import { allowCode, killCode } from './soak-code.js';

/** Each is done to server or worker 0 or 1, or to Redis, and mended. */
type Faults = Record<string, (which: number) => Promise<unknown>>;

const LOG_TAIL = 2000;
const FORBIDDEN = [
  'hset',
  'zadd',
  'hdel',
  'evalsha',
  'bzpopmin',
  'xadd',
  'hincrby',
  'set',
  'hmget',
];

/** Two servers and two workers, which reach their Redis at one address. */
export class Victim {
  private demoted?: TestRedis;

  private constructor(
    private redis: TestRedis,
    private readonly relay: Relay,
    private readonly cluster: Cluster,
    private readonly servers: { api: Api; server: Process }[],
    private readonly workers: Process[],
    private readonly codeFolder: string,
  ) {}

  static async start(codeFolder: string): Promise<Victim> {
    const redis = await TestRedis.start();
    const relay = await Relay.to(redis.port);
    const cluster = new Cluster(redis, relay.url);
    const servers = [await cluster.server(), await cluster.server()];
    const allowed = allowCode(codeFolder);
    const workers = [await cluster.worker(...allowed), await cluster.worker(...allowed)];
    return new Victim(redis, relay, cluster, servers, workers, codeFolder);
  }

  /** A process that has ended, though none was told to. */
  get deserter(): Process | undefined {
    return this.processes.find(({ isRunning }) => !isRunning);
  }

  private get processes(): Process[] {
    return [...this.workers, ...this.servers.map(({ server }) => server)];
  }

  /** What is left to go by when the cluster has stalled. */
  async postMortem(id: string): Promise<string> {
    const paths = [`/v1/sweeps/${id}`, '/v1/queue', '/v1/workers', '/health'];
    const replies = paths.map(async (path) => (await this.servers[0].api.send(path)).text());
    const stored = [
      ['KEYS', '*'],
      ['HVALS', 'cellfree:v2:issued'],
      ['CLIENT', 'LIST'],
    ].map(async ([command, ...args]) => String(await this.redis.call(command, ...args)));
    const logs = this.processes.map(({ stderr }) => stderr.slice(-LOG_TAIL));
    return [...(await Promise.all([...replies, ...stored])), ...logs].join('\n\n');
  }

  /** Asks until it gets an answer. */
  ask<Answer>(request: (api: Api) => Promise<Answer | false | undefined>): Promise<Answer> {
    return until('an answer', () => request(this.servers[0].api));
  }

  faults(id: string, below: (count: number) => number): Faults {
    const { cluster, servers, workers, codeFolder } = this;
    const freeze = async (victim: Process, isOrphaned = false): Promise<void> => {
      victim.signal('SIGSTOP');
      // Past a worker's lock, and a server's lease.
      await sleep(3500 + below(1500));
      // What the kernel sends to a stopped process when its shell ends.
      if (isOrphaned) victim.signal('SIGHUP');
      victim.signal('SIGCONT');
    };
    const forAWhile = async (cause: string, mend: string): Promise<void> => {
      const admin = this.redis.connect();
      const send = (line: string): Promise<unknown> =>
        admin.call(...(line.split(' ') as [string, ...string[]]));
      await send(cause);
      if (cause.includes('maxclients')) await send('CLIENT KILL TYPE normal');
      await sleep(300 + below(2500));
      await send(mend);
      admin.disconnect();
    };
    const setting = (name: string, bad: number, good: number) => () =>
      forAWhile(`CONFIG SET ${name} ${bad}`, `CONFIG SET ${name} ${good}`);
    const controls = (stop: string, go: string) => async () => {
      await this.ask((api) => api.act(id, stop).catch(() => api.reaches(id, 'completed', 100)));
      await sleep(below(1500));
      await this.ask((api) => api.act(id, go).catch(() => api.reaches(id, 'completed', 100)));
    };
    return {
      'kill -9 of a worker': async (which) => {
        await workers[which].stop('SIGKILL');
        workers[which] = await cluster.worker(...allowCode(codeFolder));
      },
      "kill -9 of the user's code": (isAll) =>
        Promise.resolve(
          killCode(
            codeFolder,
            (program) => isAll === 1 || (!program.endsWith('sh') && below(2) === 0),
          ),
        ),
      'a frozen worker': (which) => freeze(workers[which], below(2) === 0),
      'kill -9 of a server': async (which) => {
        await servers[which].server.stop('SIGKILL');
        servers[which] = await cluster.server();
      },
      'a frozen server': (which) => freeze(servers[which].server, below(2) === 0),
      'a hangup': (which) => {
        for (const victim of [servers[which].server, workers[which]]) victim.signal('SIGHUP');
        return Promise.resolve();
      },
      'kill -9 of Redis': async () => {
        await this.redis.kill();
        await sleep(below(8) === 0 ? 11_000 : below(2000));
        await this.redis.restart();
      },
      'Redis from an older snapshot': async () => {
        const snapshot = this.redis.snapshot();
        await sleep(300 + below(1500));
        await this.redis.restore(snapshot);
      },
      'a full Redis': setting('maxmemory', 1, 0),
      'a Redis that lacks replicas': setting('min-replicas-to-write', 1, 0),
      'a Redis out of clients': setting('maxclients', 4, 10_000),
      'a command forbidden by ACL': () => {
        const command = FORBIDDEN[below(FORBIDDEN.length)];
        return forAWhile(`ACL SETUSER default -${command}`, `ACL SETUSER default +${command}`);
      },
      'a failover': () => this.failOver(),
      'silent connections': () => Promise.resolve(this.relay.silence()),
      'pause and resume': controls('pause', 'resume'),
      'cancel and retry': controls('cancel', 'retry'),
    };
  }

  /** The old primary stays, as a replica, with the connections that it has. */
  private async failOver(): Promise<void> {
    await this.demoted?.kill();
    const [old, next] = [this.redis, await TestRedis.start()];
    await next.follow(old);
    await next.call('REPLICAOF', 'NO', 'ONE');
    this.relay.target = next.port;
    await old.follow(next);
    await until('the append-only file of the new primary', async () =>
      /aof_enabled:1\s+aof_rewrite_in_progress:0\s+aof_rewrite_scheduled:0/.test(
        await next.call('INFO', 'persistence'),
      ),
    );
    [this.redis, this.demoted] = [next, old];
  }
}
