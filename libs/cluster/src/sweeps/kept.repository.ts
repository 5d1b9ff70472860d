import { Injectable } from '@nestjs/common';
import {
  countedOnce,
  type KeptDrops,
  type KeptSource,
  type Ledger,
  ledgerOf,
  type Ledgers,
  rangeOfKept,
} from '@libs/sweep';
import { Connection, PAGE_BYTES } from '../redis/connection.js';
import type { StoredSweep } from './stored-sweep.js';

const padded = (drop: number): string => String(drop).padStart(10, '0');

/** As a member of a sorted set, which orders them by point and then by drop. */
export function keptMember(run: KeptDrops): string {
  const { from, to } = rangeOfKept(run);
  return `${run.key} ${padded(from)} ${padded(to)} ${JSON.stringify(run.drops)}`;
}

/** The drops of sweeps with `keepDrops`. Only those that a ledger counts are ever read. */
@Injectable()
export class KeptRepository {
  constructor(private readonly connection: Connection) {}

  async add(id: string, runs: AsyncIterable<KeptDrops> | Iterable<KeptDrops>): Promise<void> {
    let [kept, bytes] = [[] as string[], 0];
    for await (const run of runs) {
      bytes += kept[kept.push(keptMember(run)) - 1].length;
      if (bytes < PAGE_BYTES) continue;
      await this.connection.change('keep', id, { kept });
      [kept, bytes] = [[], 0];
    }
    if (kept.length > 0) await this.connection.change('keep', id, { kept });
  }

  /** The drops that this ledger counts, in order. */
  of(id: string, { key, done }: Ledger): AsyncGenerator<KeptDrops> {
    return countedOnce(done.length > 0 ? this.runs(id, key) : [], done);
  }

  source(sweep: StoredSweep, ledgers: Ledgers): KeptSource {
    return (point) => this.of(sweep.id, ledgerOf(sweep, point, ledgers));
  }

  async hasAll(id: string, ledger: Ledger): Promise<boolean> {
    let found = 0;
    for await (const { drops } of this.of(id, ledger)) found += drops.length;
    return found === ledger.summary.drops;
  }

  private async *runs(id: string, key: string): AsyncGenerator<KeptDrops> {
    const drops = this.connection.keys.sweep(id, 'drops');
    // "!" sorts just after the space that ends each part.
    for (let after = `(${key}`; ;) {
      const args = [PAGE_BYTES, after, `(${key}!`];
      const page = (await this.connection.run('read-kept', [drops], args)) as string[];
      for (const member of page) {
        const start = member.indexOf('[');
        after = `(${member.slice(0, start - 1)}!`;
        const from = Number(member.slice(0, start).split(' ')[1]);
        yield { key, from, drops: JSON.parse(member.slice(start)) as KeptDrops['drops'] };
      }
      if (page.reduce((bytes, { length }) => bytes + length, 0) < PAGE_BYTES) return;
    }
  }
}
