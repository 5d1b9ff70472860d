import { Injectable } from '@nestjs/common';
import { NEEDED_COMMANDS } from './commands.js';
import { Connection } from './connection.js';
import { classifyFault, RedisFault } from './faults.js';
import { infoField } from './settings.js';

const FRESH_MS = 1000;
const VISIT_MS = 500;
const MOST_NAMES = 5;

/** Finds what keeps Redis from doing our work, also where no command of this process has met it. */
@Injectable()
export class RedisHealth {
  private inspected: Promise<void> = Promise.resolve();
  private inspectedMs = -Infinity;

  constructor(private readonly connection: Connection) {}

  async fault(): Promise<RedisFault | undefined> {
    const { connection } = this;
    if (performance.now() - this.inspectedMs > FRESH_MS) {
      this.inspectedMs = performance.now();
      this.inspected = this.inspect();
    }
    const written = connection.redis.set(this.probeKey, '', 'PX', FRESH_MS);
    try {
      await Promise.all([written, this.inspected]);
    } catch (error) {
      const fault = connection.explain(error);
      if (!fault) throw error;
      return fault;
    }
    return connection.fault;
  }

  private get probeKey(): string {
    return this.connection.keys.named('lease', 'probe');
  }

  private async inspect(): Promise<void> {
    const { connection } = this;
    try {
      await this.visit();
    } catch (error) {
      const fault = classifyFault(error);
      if (fault && fault.kind !== 'away') return connection.report(fault);
      // Whether Redis is away is for the lasting connection to say. Over TLS, one that is out of
      // clients closes new connections without a word.
      const info = await connection.redis.info('clients').catch(() => '');
      const count = (name: string): number => Number(infoField(info, name));
      if (count('connected_clients') >= count('maxclients'))
        connection.report(new RedisFault('clients'));
    }
  }

  /**
   * Connects as a new worker would, and queues every command in a transaction that is never run:
   * Redis checks permissions as it queues.
   */
  private async visit(): Promise<void> {
    const visitor = this.connection.redis.duplicate({
      lazyConnect: true,
      connectTimeout: VISIT_MS,
      commandTimeout: VISIT_MS,
      enableReadyCheck: false,
      retryStrategy: () => null,
      reconnectOnError: null,
    });
    let refusal: unknown;
    visitor.on('error', (error) => (refusal ??= error));
    try {
      await visitor.connect().catch((error: unknown) => {
        throw refusal ?? error;
      });
      // A user who may not open a transaction can still do all the work.
      if (!(await visitor.call('multi').catch(() => false))) return;
      const replies = await Promise.allSettled(
        NEEDED_COMMANDS.map(({ name, arguments: count }) =>
          visitor.call(name, ...new Array<string>(count).fill(this.probeKey)),
        ),
      );
      const forbidden = replies.flatMap((reply) => {
        const fault = reply.status === 'rejected' ? classifyFault(reply.reason) : undefined;
        return fault?.kind === 'acl' ? (fault.particulars ?? 'the keys of this --prefix') : [];
      });
      if (forbidden.length > 0)
        throw new RedisFault('acl', [...new Set(forbidden)].slice(0, MOST_NAMES).join(', '));
    } finally {
      visitor.disconnect();
    }
  }
}
