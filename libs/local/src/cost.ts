import { guessSecondsPerDrop, type KernelName } from '@libs/cellfree';
import {
  goalOf,
  guessSeconds,
  ledgerOf,
  type Ledgers,
  localKernel,
  localKernels,
  missingDrops,
  type Sweep,
  type Task,
  buildTask,
} from '@libs/sweep';
import { LazyPool } from './lazy-pool.js';

const MOST_SAMPLES = 12;
const SAMPLE_SECONDS = 0.15;
const FEWEST_REALIZATIONS = 16;
/** What has not been timed by then is guessed. */
const MOST_SECONDS = 5;

export interface Cost {
  /** Of one core. With `precision`, the most. */
  readonly seconds: number;
  /** Otherwise some drops take too long to be timed, and it is in part a guess. */
  readonly isMeasured: boolean;
  /** The sweep's, unless it is one that only a server has. */
  readonly kernel: KernelName;
}

/** What the drops that a sweep lacks will cost, from timing real drops of some groups. */
export async function measureCost(sweep: Sweep, ledgers: Ledgers): Promise<Cost> {
  const open = sweep.plan.groups
    .map((_, group) => ({
      group,
      drops: dropsLeft(sweep, group, ledgers),
      guess: guessSeconds(sweep, group),
    }))
    .filter(({ drops }) => drops > 0)
    .sort((a, b) => a.guess - b.guess);
  const size = Math.ceil(open.length / MOST_SAMPLES);
  const kernel = localKernels().find((name) => name === sweep.spec.kernel) ?? localKernel('auto');
  const clock = new Clock();
  let [seconds, isMeasured, ratio] = [0, true, 1];
  try {
    // Groups of like cost share one measurement, scaled by their guesses.
    for (let start = 0; start < open.length; start += size) {
      const band = open.slice(start, start + size);
      const { group, guess } = band[band.length >> 1];
      const task = buildTask({ group, points: sweep.plan.groups[group], from: 0, to: 1 }, sweep);
      const timed = await timeDrop({ ...task, kernel, keepDrops: false }, guess, clock);
      isMeasured &&= timed !== undefined;
      ratio = timed === undefined ? Math.max(ratio, clock.cutOffSeconds / guess) : timed / guess;
      seconds += ratio * band.reduce((sum, each) => sum + each.guess * each.drops, 0);
    }
  } finally {
    await clock.close();
  }
  return { seconds, isMeasured, kernel };
}

/** Those of the group's point that lacks the most, since they share the dearest part of a drop. */
function dropsLeft(sweep: Sweep, group: number, ledgers: Ledgers): number {
  const left = sweep.plan.groups[group].map((point) => {
    const [ledger, goal] = [ledgerOf(sweep, point, ledgers), goalOf(sweep, point)];
    const isOpen = missingDrops(ledger, goal).length > 0;
    return isOpen ? goal.drops - (goal.firstDrop ?? 0) - ledger.summary.drops : 0;
  });
  return Math.max(0, ...left);
}

async function timeDrop(task: Task, guess: number, clock: Clock): Promise<number | undefined> {
  const time = (realizations: number, drops: number): Promise<number | undefined> =>
    clock.time({
      ...task,
      points: task.points.map((point) => ({ ...point, realizations })),
      to: drops,
    });
  const { realizations } = task.points[0];
  const drops = Math.ceil(SAMPLE_SECONDS / guess);
  const few = Math.min(
    realizations,
    Math.max(FEWEST_REALIZATIONS, Math.ceil((realizations * SAMPLE_SECONDS) / guess)),
  );
  // The first run also warms up the compiler.
  const first = await time(few, drops);
  if (first === undefined) return undefined;
  if (few === realizations) return (await time(few, drops)) ?? first;
  // A drop that takes long is timed with fewer realizations: its time is linear in them.
  const more = Math.min(realizations, 2 * few);
  const second = await time(more, 1);
  if (second === undefined) return undefined;
  const perRealization = Math.max(second - first, second / 4) / few;
  return second + perRealization * (realizations - more);
}

/** Times drops on a thread, which can be ended in the middle of one. */
class Clock {
  /** How long the last drop had run, if it was ended. It takes at least that. */
  cutOffSeconds = 0;
  private readonly pool = new LazyPool(1);
  private readonly deadlineMs = performance.now() + 1000 * MOST_SECONDS;

  /** Seconds for each drop, or nothing if there is no time for it. */
  async time(task: Task): Promise<number | undefined> {
    const leftMs = Math.floor(this.deadlineMs - performance.now());
    this.cutOffSeconds = 0;
    if (1000 * task.to * guessSecondsPerDrop(task.points, task.kernel) >= leftMs) return undefined;
    const signal = AbortSignal.timeout(leftMs);
    try {
      return (await this.pool.solve(task, signal)).parts[0].secondsPerDrop;
    } catch (error) {
      if (!signal.aborted) throw error;
      this.cutOffSeconds = leftMs / 1000 / task.to;
      return undefined;
    }
  }

  async close(): Promise<void> {
    await this.pool.close();
  }
}
