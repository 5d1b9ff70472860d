import {
  accept,
  type Candidate,
  goalOf,
  type Job,
  type JobResult,
  type KeptDrops,
  type Ledger,
  ledgerOf,
  type Ledgers,
  planJobs,
  type Progress,
  progressAt,
  progressOfGroup,
  type Completion,
  type Sweep,
} from '@libs/sweep';

/** Where a run keeps what is finished. */
export interface LedgerStore {
  readonly ledgers: Ledgers;
  record(ledgers: readonly Ledger[], kept: readonly KeptDrops[]): void;
}

export function memoryStore(): LedgerStore {
  const ledgers = new Map<string, Ledger>();
  return { ledgers, record: (changed) => changed.forEach((each) => ledgers.set(each.key, each)) };
}

/** How many groups each round of planning looks at, besides those with jobs running. */
const WINDOW = 16;

/** What a local run has left to do, and which of it is in jobs. */
export class Backlog {
  /** Groups with work left, in the order in which they get a job. */
  private readonly open: Set<number>;
  private readonly issued = new Set<Job>();
  private readonly completions: Completion[];
  private readonly startedMs = performance.now();
  private readonly doneAtStart: number;
  private done = 0;
  private total = 0;

  constructor(
    private readonly sweep: Sweep,
    private readonly store: LedgerStore,
  ) {
    const { groups } = sweep.plan;
    this.completions = groups.map((_, group) => progressOfGroup(sweep, group, store.ledgers));
    for (const completion of this.completions) this.count(completion, 1);
    this.doneAtStart = this.done;
    const shareDone = this.completions.map(({ done, total }) => done / total);
    const unfinished = [...groups.keys()].filter((group) => !this.completions[group].isFinished);
    this.open = new Set(unfinished.sort((a, b) => shareDone[a] - shareDone[b]));
  }

  get isEmpty(): boolean {
    return this.open.size === 0;
  }

  get progress(): Progress {
    const perSecond =
      (1000 * (this.done - this.doneAtStart)) / (performance.now() - this.startedMs);
    return progressAt(this.done, this.total, perSecond || null);
  }

  /** Jobs for the threads that have none. */
  issue(threads: number): Job[] {
    const { sweep, store, open, issued } = this;
    const candidates: Candidate[] = [];
    for (const group of open) {
      if (candidates.length === WINDOW + threads) break;
      candidates.push({ group, issued: [...issued].filter((job) => job.group === group) });
    }
    const isLast = candidates.length === open.size;
    const demand = { sweep, ledgers: store.ledgers, jobs: threads - issued.size, threads, isLast };
    const jobs = planJobs(candidates, demand);
    for (const job of jobs) {
      issued.add(job);
      // To the back of the line.
      open.delete(job.group);
      open.add(job.group);
    }
    return jobs;
  }

  record(job: Job, { parts, kept }: JobResult): void {
    const { sweep, store } = this;
    const ledgers = job.points.map((point, i) => {
      const ledger = accept(ledgerOf(sweep, point, store.ledgers), parts[i], goalOf(sweep, point));
      if (!ledger) throw new Error(`the job from drop ${job.from} does not fit its ledger`);
      return ledger;
    });
    store.record(ledgers, kept);
    this.issued.delete(job);
    const completion = progressOfGroup(sweep, job.group, store.ledgers);
    this.count(this.completions[job.group], -1);
    this.count((this.completions[job.group] = completion), 1);
    if (completion.isFinished) this.open.delete(job.group);
  }

  private count({ done, total }: Completion, sign: number): void {
    this.done += sign * done;
    this.total += sign * total;
  }
}
