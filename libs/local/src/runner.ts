import type { KernelName } from '@libs/cellfree';
import {
  accept,
  type Candidate,
  currentRound,
  describeFailure,
  emptyLedger,
  type Job,
  type JobResult,
  type Ledger,
  type Plan,
  planJobs,
  type Progress,
  progressAt,
  progressOf,
  reportFailure,
  type Spec,
  taskOf,
} from '@libs/sweep';
import { grantedCpus } from './cpus.js';
import { ThreadPool } from './thread-pool.js';

export interface RunOptions {
  /** By default, the CPUs that this process was given. */
  readonly threads?: number;
  /** Stops the run. What is finished by then is returned. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Where a run keeps what is finished. */
export interface LedgerStore {
  readonly ledgers: ReadonlyMap<number, Ledger>;
  record(result: JobResult, ledger: Ledger): void;
}

export interface LocalSweep {
  readonly spec: Spec;
  readonly plan: Plan;
  readonly kernel: KernelName;
}

/** How many networks each round of planning looks at, besides those with jobs running. */
const WINDOW = 64;

export function memoryStore(): LedgerStore {
  const ledgers = new Map<number, Ledger>();
  return { ledgers, record: ({ network }, ledger) => void ledgers.set(network, ledger) };
}

/** Computes what the store lacks, on this machine's threads. True if the sweep is then complete. */
export async function runLocally(
  sweep: LocalSweep,
  store: LedgerStore,
  options: RunOptions = {},
): Promise<boolean> {
  const { spec, plan, kernel } = sweep;
  const { threads = grantedCpus(), signal, onProgress } = options;
  const ledgerOf = (network: number): Ledger =>
    store.ledgers.get(network) ?? emptyLedger(plan.networks[network].length);
  const open = new Set(
    [...plan.networks.keys()].filter((network) => currentRound(ledgerOf(network), spec)),
  );
  const meter = new Meter(
    spec,
    plan.networks.map((_, network) => ledgerOf(network)),
  );
  onProgress?.(meter.read());
  if (open.size === 0 || signal?.aborted) return open.size === 0;

  const pool = new ThreadPool(Math.min(threads, plan.networks.length * spec.drops));
  const running = new Set<Job>();
  const candidates = (): Candidate[] => {
    const window: Candidate[] = [];
    for (const network of open) {
      if (window.length === WINDOW + threads) break;
      window.push({
        network,
        ledger: ledgerOf(network),
        issued: [...running].filter((job) => job.network === network),
      });
    }
    return window;
  };
  const record = (result: JobResult): void => {
    const before = ledgerOf(result.network);
    const after = accept(before, result, spec);
    if (!after) throw new Error(`the job from drop ${result.from} does not fit its ledger`);
    store.record(result, after);
    if (!currentRound(after, spec)) open.delete(result.network);
    meter.replace(before, after);
    onProgress?.(meter.read());
  };

  let isOver = false;
  let stop = (): void => undefined;
  try {
    await new Promise<void>((resolve, reject) => {
      const solve = async (job: Job): Promise<void> => {
        const result = await pool
          .solve(taskOf(job, spec, plan, kernel))
          .catch(({ message }: Error) => {
            const point = plan.networks[job.network][job.members[0]];
            throw new Error(
              describeFailure(
                reportFailure(spec, plan, point, { drop: job.from, reason: message }, 'job'),
              ),
            );
          });
        if (isOver) return;
        running.delete(job);
        record(result);
        topUp();
      };
      const topUp = (): void => {
        const demand = {
          ...sweep,
          jobs: threads - running.size,
          threads: open.size > WINDOW + threads ? 0 : threads,
        };
        for (const job of planJobs(candidates(), demand)) {
          running.add(job);
          // To the back of the line.
          open.delete(job.network);
          open.add(job.network);
          solve(job).catch((error: Error) => {
            isOver = true;
            reject(error);
          });
        }
        if (running.size === 0) resolve();
      };
      signal?.addEventListener('abort', (stop = (): void => resolve()));
      topUp();
    });
  } finally {
    isOver = true;
    signal?.removeEventListener('abort', stop);
    await pool.close();
  }
  return open.size === 0;
}

/** Adds up the progress of all networks, and times what this run adds to it. */
class Meter {
  private done = 0;
  private total = 0;
  private readonly doneBefore: number;
  private readonly startedMs = performance.now();

  constructor(
    private readonly spec: Spec,
    ledgers: readonly Ledger[],
  ) {
    for (const ledger of ledgers) this.add(ledger, 1);
    this.doneBefore = this.done;
  }

  replace(before: Ledger, after: Ledger): void {
    this.add(before, -1);
    this.add(after, 1);
  }

  read(): Progress {
    const perSecond = (1000 * (this.done - this.doneBefore)) / (performance.now() - this.startedMs);
    return progressAt(this.done, this.total, perSecond || null);
  }

  private add(ledger: Ledger, sign: number): void {
    const { done, total } = progressOf(ledger, this.spec);
    this.done += sign * done;
    this.total += sign * total;
  }
}
