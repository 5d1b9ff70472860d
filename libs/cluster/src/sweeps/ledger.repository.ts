import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  currentRound,
  emptyLedger,
  failedDrops,
  type Job,
  type JobResult,
  type KeptDrops,
  type Ledger,
  LIMITS,
  progressOf,
} from '@libs/sweep';
import { Connection } from '../redis/connection.js';
import type { StoredSweep } from './stored-sweep.js';

export interface LedgerChange {
  readonly network: number;
  readonly before: Ledger;
  readonly after: Ledger;
}

const SCAN_PAGE = 500;
const KEPT_PAGE = 20;

export function jobErrorField({ network, from }: Job): string {
  return `job:${network}:${from}`;
}

/** Orders kept drops by point, then by drop. It stays below 2^53. */
function keptScore(point: number, drop: number): number {
  return point * LIMITS.drops + drop;
}

/** What the sweeps have computed. */
@Injectable()
export class LedgerRepository {
  constructor(private readonly connection: Connection) {}

  async read({ id, plan }: StoredSweep, networks: readonly number[]): Promise<Ledger[]> {
    if (networks.length === 0) return [];
    const texts = await this.connection.redis.hmget(
      this.connection.keys.sweep(id, 'ledgers'),
      ...networks.map(String),
    );
    return texts.map((text, i) =>
      text ? (JSON.parse(text) as Ledger) : emptyLedger(plan.networks[networks[i]].length),
    );
  }

  /** In pages, so that a large sweep does not hold up Redis. */
  async readAll(id: string): Promise<Map<number, Ledger>> {
    const ledgers = new Map<number, Ledger>();
    let cursor = '0';
    do {
      let page: string[];
      [cursor, page] = await this.connection.redis.hscan(
        this.connection.keys.sweep(id, 'ledgers'),
        cursor,
        'COUNT',
        SCAN_PAGE,
      );
      for (let i = 0; i < page.length; i += 2)
        ledgers.set(Number(page[i]), JSON.parse(page[i + 1]) as Ledger);
    } while (cursor !== '0');
    return ledgers;
  }

  /** Networks with work left, those with the fewest drops first. */
  async open(id: string, most: number): Promise<number[]> {
    return (
      await this.connection.redis.zrange(
        this.connection.keys.sweep(id, 'open'),
        '0',
        String(most - 1),
      )
    ).map(Number);
  }

  /**
   * Stores ledgers, and consumes the results of these jobs. False, with nothing changed, if the
   * sweep has changed since it was read.
   */
  async commit(
    sweep: StoredSweep,
    changes: readonly LedgerChange[],
    jobs: readonly string[] = [],
    accepted: readonly JobResult[] = [],
  ): Promise<boolean> {
    const { spec, plan } = sweep;
    const networks = changes.map(({ network, before, after }) => {
      const { done, total } = progressOf(after, spec);
      const points = after.summaries.length;
      return {
        network: String(network),
        ledger: JSON.stringify(after),
        done: String(done / points),
        added: String(before.summaries.reduce((rest, { drops }) => rest - drops, done)),
        spared: String(points * spec.drops - total),
        finished: !currentRound(after, spec),
      };
    });
    const failures = changes.flatMap(({ network, after }) =>
      failedDrops(spec, plan, network, after),
    );
    const args = {
      revision: sweep.revision,
      next: randomUUID(),
      networks,
      jobs,
      kept: accepted.flatMap(({ kept }) =>
        kept.map((drops) => [String(keptScore(drops.point, drops.from)), JSON.stringify(drops)]),
      ),
      errors: failures.map(([point, report]) => [`point:${point}`, JSON.stringify(report)]),
      mended: accepted.map(jobErrorField),
    };
    return (await this.connection.change('commit', sweep.id, args)) === 1;
  }

  /** By point, then by drop: of one point, or of all. */
  async *kept(id: string, point?: number): AsyncGenerator<KeptDrops> {
    const { redis, keys } = this.connection;
    let after = `(${keptScore(point ?? 0, -1)}`;
    const end = `(${keptScore(point === undefined ? LIMITS.points : point + 1, 0)}`;
    for (;;) {
      const page = await redis.zrangebyscore(
        keys.sweep(id, 'drops'),
        after,
        end,
        'LIMIT',
        0,
        KEPT_PAGE,
      );
      for (const text of page) {
        const drops = JSON.parse(text) as KeptDrops;
        after = `(${keptScore(drops.point, drops.from)}`;
        yield drops;
      }
      if (page.length < KEPT_PAGE) return;
    }
  }
}
