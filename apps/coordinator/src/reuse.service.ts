import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { type KernelName, NUMERICS_VERSION } from '@libs/cellfree';
import {
  LedgerImporter,
  autoKernel,
  KeptRepository,
  LedgerRepository,
  type SweepHead,
  SweepRepository,
  WorkerRegistry,
} from '@libs/cluster';
import {
  digestFamily,
  goalOfKey,
  isSettled,
  keyOf,
  type Ledger,
  type Plan,
  progressOfSweep,
  type Spec,
  type Sweep,
  makeSweep,
  reuse,
} from '@libs/sweep';

export interface Known {
  readonly pointsFound: number;
  readonly dropsFound: number;
}

const SWEEPS_PAGE = 500;
const POINTS_PAGE = 1000;

/** The next page is made while Redis stores this one. */
function readAhead<Page>(pages: AsyncIterable<Page>): AsyncIterable<Page> {
  return Readable.from(pages, { highWaterMark: 1 });
}

/** Copies into a new sweep what other sweeps on the server know of its points. */
@Injectable()
export class ReuseService {
  private readonly running = new Map<string, Promise<void>>();

  constructor(
    private readonly sweeps: SweepRepository,
    private readonly ledgers: LedgerRepository,
    private readonly kept: KeptRepository,
    private readonly importer: LedgerImporter,
    private readonly registry: WorkerRegistry,
  ) {}

  /** What a sweep would reuse if it were submitted now. */
  async preview(spec: Spec, plan: Plan): Promise<Known> {
    const relatives = await this.relativesOf(spec);
    const kernel = spec.kernel === 'auto' ? await this.likelyKernel(relatives) : spec.kernel;
    const sweep = makeSweep({ spec: { ...spec, kernel: kernel ?? 'auto' } }, plan);
    const found = new Map<string, Ledger>();
    for await (const { ledgers } of this.improvements(sweep, relatives))
      for (const ledger of ledgers) found.set(ledger.key, ledger);
    const pointsFound = plan.points.filter((_, point) => found.has(keyOf(sweep, point))).length;
    return { pointsFound, dropsFound: progressOfSweep(sweep, found).done };
  }

  /** It does nothing yet for a sweep whose kernel is still open, and may be asked again at any time. */
  search(id: string): Promise<void> {
    const running =
      this.running.get(id) ?? this.copyInto(id).finally(() => this.running.delete(id));
    this.running.set(id, running);
    return running;
  }

  private async copyInto(id: string): Promise<void> {
    let sweep = await this.sweeps.find(id);
    if (!sweep?.isSearching) return;
    const relatives = (await this.relativesOf(sweep.spec)).filter((head) => head.id !== id);
    if (sweep.kernel === 'auto') {
      const kernel = await this.likelyKernel(relatives);
      // Only known points are a reason to choose before the workers are heard.
      if (!kernel || !(await this.knowsAny(sweep, kernel, relatives))) return;
      await this.sweeps.settleKernel(id, kernel);
      if (!(sweep = await this.sweeps.find(id))) return;
    }
    for await (const { source, ledgers } of readAhead(this.improvements(sweep, relatives))) {
      if (sweep.spec.keepDrops)
        for (const ledger of ledgers) await this.kept.add(id, this.kept.of(source, ledger));
      await this.importer.add(id, ledgers, { isFound: true });
    }
    await this.sweeps.endSearch(id);
  }

  private async knowsAny(
    { spec, plan }: Sweep,
    kernel: KernelName,
    relatives: readonly SweepHead[],
  ): Promise<boolean> {
    const found = this.improvements(makeSweep({ spec: { ...spec, kernel } }, plan), relatives);
    return !(await found.next()).done;
  }

  /** What `auto` would come to: by the workers, or without any, as it did for the latest sweep. */
  private async likelyKernel(relatives: readonly SweepHead[]): Promise<KernelName | undefined> {
    const latest = relatives.find(({ isAuto }) => isAuto)?.kernel as KernelName | undefined;
    return autoKernel(await this.registry.list()) ?? latest;
  }

  /** The sweeps with drops that could be of the same points, the newest first. */
  private async relativesOf(spec: Spec): Promise<SweepHead[]> {
    const family = digestFamily(spec);
    const all: SweepHead[] = [];
    for (let offset = 0, total = 1; offset < total; offset += SWEEPS_PAGE) {
      const page = await this.sweeps.page(offset, SWEEPS_PAGE);
      all.push(...page.heads);
      total = page.total;
    }
    return all.filter(
      (head) =>
        head.family === family && head.numerics === NUMERICS_VERSION && head.progress.done > 0,
    );
  }

  /** Page by page, the ledgers of other sweeps that give a point more than those before them. */
  private async *improvements(
    sweep: Sweep,
    relatives: readonly SweepHead[],
  ): AsyncGenerator<{ source: string; ledgers: Ledger[] }> {
    if (relatives.length === 0) return;
    const best = new Map<string, number>();
    const wanted = new Set(sweep.plan.groups.flat().map((point) => keyOf(sweep, point)));
    for (const { id, kernel, points, keepDrops } of relatives) {
      if (kernel !== sweep.spec.kernel || (sweep.spec.keepDrops && !keepDrops)) continue;
      const keys =
        points < wanted.size
          ? (await this.ledgers.keys(id)).filter((key) => wanted.has(key))
          : [...wanted];
      for (let start = 0; start < keys.length; start += POINTS_PAGE) {
        const page = await this.ledgers.read(id, keys.slice(start, start + POINTS_PAGE));
        const ledgers = [...page.values()].filter(
          (ledger) =>
            // A server cannot tell whether the files that the user's code read have changed.
            !ledger.summary.code?.reads &&
            ledger.summary.drops >= (best.get(ledger.key) ?? 0) &&
            reuse([{ ledger, isKept: keepDrops }], goalOfKey(sweep, ledger.key)),
        );
        for (const ledger of ledgers) {
          best.set(ledger.key, ledger.summary.drops);
          if (isSettled(ledger, goalOfKey(sweep, ledger.key))) wanted.delete(ledger.key);
        }
        if (ledgers.length > 0) yield { source: id, ledgers };
      }
    }
  }
}
