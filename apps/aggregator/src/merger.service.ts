import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Counter } from 'prom-client';
import {
  Connection,
  type Delivery,
  LeaderLoop,
  IssuedJobs,
  LedgerRepository,
  SweepRepository,
} from '@libs/cluster';
import {
  accept,
  goalOf,
  groupsWithKeys,
  type JobResult,
  type Ledger,
  ledgerOf,
  pointsWithKey,
} from '@libs/sweep';

/** A step takes no new page after this long, so that its lease is renewed under any load. */
const STEP_MS = 1000;

/** Moves job results from the inbox into the ledgers, each at most once. */
@Injectable()
export class MergerService implements OnApplicationBootstrap, OnModuleDestroy {
  private loop?: LeaderLoop;
  private pages?: AsyncGenerator<Delivery[]>;
  private readonly merged = new Counter({
    name: 'cellfree_job_results_total',
    help: 'Job results that this process merged or discarded.',
    labelNames: ['outcome'],
  });

  constructor(
    private readonly connection: Connection,
    private readonly sweeps: SweepRepository,
    private readonly ledgers: LedgerRepository,
    private readonly issued: IssuedJobs,
  ) {}

  onApplicationBootstrap(): void {
    this.loop = new LeaderLoop(this.connection, 'merger', () => this.mergeInbox());
  }

  async onModuleDestroy(): Promise<void> {
    await this.loop?.stop();
  }

  private async mergeInbox(): Promise<boolean> {
    let wasBusy = false;
    for (const end = performance.now() + STEP_MS; performance.now() < end;) {
      const page = await (this.pages ??= this.issued.deliveries()).next();
      if (page.done) {
        this.pages = undefined;
        break;
      }
      const deliveries = page.value;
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
    if (!sweep) return this.issued.withdraw(jobs);

    const results = deliveries
      .map(({ result }) => result)
      .sort((a, b) => a.parts[0].done[0].from - b.parts[0].done[0].from);
    const groups = groupsWithKeys(
      sweep,
      new Set(results.flatMap(({ parts }) => parts.map(({ key }) => key))),
    );
    const before = await this.ledgers.readGroups(sweep, groups);
    const changed = new Map<string, Ledger>();
    const accepted: JobResult[] = [];
    for (const result of results) {
      // A part has a foreign key if a restored Redis settled on another kernel while its job ran.
      const ledgers = result.parts.flatMap((part) => {
        const point = pointsWithKey(sweep, part.key).at(0);
        if (point === undefined) return [];
        return (
          accept(
            changed.get(part.key) ?? ledgerOf(sweep, point, before),
            part,
            goalOf(sweep, point),
          ) ?? []
        );
      });
      for (const ledger of ledgers) changed.set(ledger.key, ledger);
      if (ledgers.length > 0) accepted.push(result);
    }
    if (await this.ledgers.commit(sweep, { groups, before, changed, jobs, accepted })) {
      this.merged.inc({ outcome: 'merged' }, accepted.length);
      this.merged.inc({ outcome: 'discarded' }, deliveries.length - accepted.length);
    }
  }
}
