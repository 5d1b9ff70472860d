import { Injectable } from '@nestjs/common';
import {
  sha256,
  Format1,
  type Format1Kept,
  type Format1Ledger,
  type Format1Result,
  type KeptDrops,
  type Ledger,
  planSweep,
  revisedSpec,
  type Spec,
  type State,
  upgradedSpec,
} from '@libs/sweep';
import { Connection } from '../redis/connection.js';
import type { Keys } from '../redis/keys.js';
import { LedgerImporter } from './ledger-importer.js';
import { KeptRepository } from './kept.repository.js';
import { SweepRepository } from './sweep.repository.js';

/** Processes of the release that had layout v1. They use other keys, and so get no work of this one. */
export interface EarlierProcesses {
  readonly hasServer: boolean;
  readonly workers: number;
}

type Stored = Readonly<Record<string, string | undefined>>;

const MOVED =
  'a newer release has taken this sweep over, and goes on with it; replace this server with that release';
const LEDGER_PAGE = 50;
const KEPT_PAGE = 20;

/** What a sweep had when it was moved. If its old server adds to it, it is moved again. */
const fingerprint = ({ done, drops, precision }: Stored): string => `${done} ${drops} ${precision}`;

/**
 * Moves the sweeps of Redis layout v1 into the present one. Each step can be done again, and the old
 * keys go only when all of a sweep is in the new ones, so a server may die at any point.
 */
@Injectable()
export class LayoutV1 {
  private readonly old: Keys;

  constructor(
    private readonly connection: Connection,
    private readonly sweeps: SweepRepository,
    private readonly kept: KeptRepository,
    private readonly importer: LedgerImporter,
  ) {
    this.old = connection.keys.v1;
  }

  async processes(): Promise<EarlierProcesses> {
    const { old, connection } = this;
    const leases = ['feeder', 'merger'].map((name) => old.named('lease', name));
    const ids = await connection.redis.smembers(old.shared('workers'));
    const present = ids.map((id) => old.named('worker', id));
    return {
      hasServer: (await connection.redis.exists(leases)) > 0,
      workers: present.length > 0 ? await connection.redis.exists(present) : 0,
    };
  }

  /** Gives the ids that it moved. While an old server runs, it keeps a paused copy of each. */
  async moveAll({ hasServer }: EarlierProcesses): Promise<string[]> {
    const { old, connection } = this;
    const ids = await connection.redis.zrange(old.shared('sweeps'), '0', '-1');
    const moved: string[] = [];
    for (const id of ids) {
      const [was, done, drops, precision] = (
        await connection.redis.hmget(old.sweep(id), 'moved', 'done', 'drops', 'precision')
      ).map((value) => value ?? undefined);
      if (done !== undefined && was !== fingerprint({ done, drops, precision })) {
        await this.move(id);
        moved.push(id);
      }
      if (!hasServer)
        await connection.run('remove-v1', [old.shared('sweeps'), ...old.ownedBy(id)], [id]);
    }
    if (ids.length > 0 && !hasServer) await this.removeJobs();
    return moved;
  }

  /** The sweep that an earlier release started for this idempotency key, if it is still there. */
  async submittedAs(
    idempotencyKey: string,
    spec: Spec,
  ): Promise<{ id: string; isSame: boolean } | undefined> {
    const key = this.old.named('idempotency', sha256(idempotencyKey));
    const id = await this.connection.redis.hget(key, 'id');
    const text = id && (await this.connection.redis.hget(this.connection.keys.sweep(id), 'spec'));
    if (!id || !text) return undefined;
    // That release did not note the units in which values were given.
    const [a, b] = [upgradedSpec(JSON.parse(text) as Spec), spec].map((each) =>
      JSON.stringify({ ...each, shownIn: undefined }),
    );
    return { id, isSame: a === b };
  }

  private async move(id: string): Promise<void> {
    const { old, connection, sweeps } = this;
    await connection.run(
      'freeze-v1',
      [old.sweep(id), old.shared('active')],
      [id, JSON.stringify([MOVED])],
    );
    const stored: Stored = await connection.redis.hgetall(old.sweep(id));
    if (stored.spec === undefined) return;
    const submitted = JSON.parse(stored.spec) as Spec;
    const goal = { drops: Number(stored.drops), precision: Number(stored.precision) || undefined };
    const [kernel, numerics] = [stored.kernel as Spec['kernel'], Number(stored.numerics)];
    const format1 = new Format1(revisedSpec(submitted, { ...goal, kernel }), numerics);

    await sweeps.create(upgradedSpec(submitted), planSweep(format1.spec), {
      warnings: JSON.parse(stored.warningsBefore ?? '[]') as string[],
      fresh: true,
      paused: true,
      moved: { id, numerics, createdMs: Number(stored.createdMs) },
    });
    if (kernel !== 'auto') await sweeps.settleKernel(id, kernel);
    await this.raiseGoal(id, goal);
    // In this order, a result that the old server merges meanwhile is read twice, and not never.
    const unmerged = await this.unmerged(id, kernel);
    const add = (ledgers: Ledger[]): Promise<void> =>
      this.importer.add(id, ledgers, { isOwn: true, isFound: false });
    await this.kept.add(id, this.keptDrops(id, format1));
    for await (const ledgers of this.ledgers(id, format1)) await add(ledgers);
    for (const result of unmerged.sort((a, b) => a.from - b.from)) {
      await this.kept.add(
        id,
        result.kept.map((drops) => format1.kept(drops)),
      );
      await add(format1.parts(result));
    }

    const errors = await connection.redis.hgetall(old.sweep(id, 'errors'));
    for (const [field, report] of Object.entries(errors))
      if (field.startsWith('job:')) await connection.change('fail-job', id, { field, report });
    if (stored.stateBefore !== 'completed')
      await sweeps.move(id, ['paused'], stored.stateBefore as State);
    await connection.redis.hset(old.sweep(id), 'moved', fingerprint(stored));
  }

  private async raiseGoal(id: string, goal: Pick<Spec, 'drops' | 'precision'>): Promise<void> {
    for (let head; (head = (await this.sweeps.heads([id])).at(0));) {
      const drops = Math.max(head.drops, goal.drops);
      const finest = Math.min(head.precision ?? Infinity, goal.precision ?? Infinity);
      const precision = finest < Infinity ? finest : undefined;
      if (drops === head.drops && precision === head.precision) return;
      if (await this.sweeps.extend(head, { drops, precision })) return;
    }
  }

  private async unmerged(id: string, kernel: string): Promise<Format1Result[]> {
    const results: Format1Result[] = [];
    for await (const page of this.scan(this.old.shared('inbox'), 1)) {
      for (const [, text] of page) {
        const delivery = JSON.parse(text) as {
          sweep: string;
          kernel: string;
          result: Format1Result;
        };
        if (delivery.sweep === id && delivery.kernel === kernel) results.push(delivery.result);
      }
    }
    return results;
  }

  private async *ledgers(id: string, format1: Format1): AsyncGenerator<Ledger[]> {
    for await (const page of this.scan(this.old.sweep(id, 'ledgers'), LEDGER_PAGE)) {
      yield page.flatMap(([network, text]) =>
        format1.ledgers(Number(network), JSON.parse(text) as Format1Ledger),
      );
    }
  }

  private async *keptDrops(id: string, format1: Format1): AsyncGenerator<KeptDrops> {
    const key = this.old.sweep(id, 'drops');
    for (let start = 0; ; start += KEPT_PAGE) {
      const page = await this.connection.redis.zrange(
        key,
        String(start),
        String(start + KEPT_PAGE - 1),
      );
      for (const text of page) yield format1.kept(JSON.parse(text) as Format1Kept);
      if (page.length < KEPT_PAGE) return;
    }
  }

  private async *scan(key: string, size: number): AsyncGenerator<[string, string][]> {
    let cursor = '0';
    do {
      let page: string[];
      [cursor, page] = await this.connection.redis.hscan(key, cursor, 'COUNT', size);
      yield page.flatMap((field, i): [string, string][] =>
        i % 2 === 0 ? [[field, page[i + 1]]] : [],
      );
    } while (cursor !== '0');
  }

  private async removeJobs(): Promise<void> {
    const { old, connection } = this;
    if ((await connection.redis.exists(old.shared('sweeps'))) > 0) return;
    await connection.redis.unlink(old.shared('issued'), old.shared('inbox'));
    const queues = connection.redis.scanStream({ match: `${old.shared('bull')}:*`, count: 1000 });
    for await (const keys of queues as AsyncIterable<string[]>)
      if (keys.length > 0) await connection.redis.unlink(keys);
  }
}
