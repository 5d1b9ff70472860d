import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Counter } from 'prom-client';
import {
  Connection,
  type Delivery,
  Duty,
  JobBoard,
  LedgerRepository,
  SweepRepository,
} from '@libs/cluster';
import { accept, type JobResult } from '@libs/sweep';

/** A step ends after this many pages, so that its lease is renewed under any load. */
const MOST_PAGES = 10;

/** Moves job results from the inbox into the ledgers, each at most once. */
@Injectable()
export class MergerService implements OnApplicationBootstrap, OnModuleDestroy {
  private duty?: Duty;
  private cursor = '0';
  private readonly merged = new Counter({
    name: 'cellfree_job_results_total',
    help: 'Job results that this process merged or discarded.',
    labelNames: ['outcome'],
  });

  constructor(
    private readonly connection: Connection,
    private readonly sweeps: SweepRepository,
    private readonly ledgers: LedgerRepository,
    private readonly board: JobBoard,
  ) {}

  onApplicationBootstrap(): void {
    this.duty = new Duty(this.connection, 'merger', () => this.mergeInbox());
  }

  async onModuleDestroy(): Promise<void> {
    await this.duty?.stop();
  }

  private async mergeInbox(): Promise<boolean> {
    let wasBusy = false;
    for (let pages = 0; pages === 0 || (this.cursor !== '0' && pages < MOST_PAGES); pages++) {
      const { cursor, deliveries } = await this.board.deliveries(this.cursor);
      this.cursor = cursor;
      wasBusy ||= deliveries.length > 0;
      const ids = [...new Set(deliveries.map(({ sweep }) => sweep))];
      await Promise.all(
        ids.map((id) =>
          this.merge(
            id,
            deliveries.filter(({ sweep }) => sweep === id),
          ),
        ),
      );
    }
    return wasBusy;
  }

  /** If the commit is refused, the results stay in the inbox for the next step. */
  private async merge(id: string, deliveries: readonly Delivery[]): Promise<void> {
    const jobs = deliveries.map((delivery) => delivery.id);
    const sweep = await this.sweeps.find(id);
    if (!sweep) return this.board.withdraw(jobs);

    const networks = [...new Set(deliveries.map(({ result }) => result.network))];
    const before = await this.ledgers.read(sweep, networks);
    const after = new Map(networks.map((network, i) => [network, before[i]]));
    const accepted: JobResult[] = [];
    // A Redis restored from a snapshot may have settled on another kernel while a job ran.
    const results = deliveries.flatMap(({ kernel, result }) =>
      kernel === sweep.kernel ? result : [],
    );
    for (const result of results.sort((a, b) => a.from - b.from)) {
      const current = after.get(result.network);
      const ledger = current && accept(current, result, sweep.spec);
      if (!ledger) continue;
      after.set(result.network, ledger);
      accepted.push(result);
    }
    const changes = [...after].map(([network, ledger], i) => ({
      network,
      before: before[i],
      after: ledger,
    }));
    if (await this.ledgers.commit(sweep, changes, jobs, accepted)) {
      this.merged.inc({ outcome: 'merged' }, accepted.length);
      this.merged.inc({ outcome: 'discarded' }, deliveries.length - accepted.length);
    }
  }
}
