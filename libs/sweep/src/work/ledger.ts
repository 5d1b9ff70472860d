import type { Goal } from '../spec/spec.js';
import { mergeSummaries, NO_DROPS, type Summary } from '../summary/summary.js';
import type { JobResult } from './job.js';
import { type DropRange, gaps, overlaps, union } from '../summary/ranges.js';
import { expectedDrops, isFinished, stopAfter } from '../summary/stopping.js';

/** Drops that some points of a network go through together, up to where they may stop. */
export interface Round extends DropRange {
  /** Positions in the network's list of points. */
  readonly members: readonly number[];
  readonly done: readonly DropRange[];
}

/**
 * All that is known of one network: which drops are done, and what they add up to. The two change
 * together, in `accept`, so no drop can be lost or counted twice, whatever happens to jobs.
 */
export interface Ledger {
  readonly summaries: readonly Summary[];
  /** The last round with any drops done. Its end is not stored, since it follows the goal. */
  readonly round?: Omit<Round, 'to'>;
  /** As measured on the last job. */
  readonly secondsPerDrop?: number;
}

export function emptyLedger(points: number): Ledger {
  return { summaries: new Array<Summary>(points).fill(NO_DROPS) };
}

/** The round that work is needed for, or nothing if the network is finished. */
export function currentRound({ summaries, round }: Ledger, goal: Goal): Round | undefined {
  if (round) {
    const reached = round.done[round.done.length - 1].to;
    const started = { ...round, to: stopAfter(reached - 1, goal) };
    if (gaps(started, round.done).length > 0) return started;
  }
  const unfinished = summaries.flatMap((summary, member) =>
    isFinished(summary, goal) ? [] : [member],
  );
  if (unfinished.length === 0) return undefined;
  const from = Math.min(...unfinished.map((member) => summaries[member].drops));
  const members = unfinished.filter((member) => summaries[member].drops === from);
  return { members, from, to: stopAfter(from, goal), done: [] };
}

/** The ledger with a job's drops in it, or nothing if any of them is counted already or not wanted. */
export function accept(ledger: Ledger, result: JobResult, goal: Goal): Ledger | undefined {
  const round = currentRound(ledger, goal);
  if (!round || round.members.join() !== result.members.join()) return undefined;
  if (result.from < round.from || result.to > round.to) return undefined;
  if (round.done.some((range) => overlaps(range, result))) return undefined;

  const summaries = [...ledger.summaries];
  result.members.forEach(
    (member, i) => (summaries[member] = mergeSummaries(summaries[member], result.summaries[i])),
  );
  return {
    summaries,
    round: { members: round.members, from: round.from, done: union([...round.done, result]) },
    secondsPerDrop: result.seconds / (result.to - result.from),
  };
}

/** In drops of points. With `precision` the total is an estimate until the network is finished. */
export function progressOf(ledger: Ledger, goal: Goal): { done: number; total: number } {
  const members = new Set(currentRound(ledger, goal)?.members);
  let [done, total] = [0, 0];
  ledger.summaries.forEach((summary, member) => {
    done += summary.drops;
    total +=
      !members.has(member) && isFinished(summary, goal)
        ? summary.drops
        : expectedDrops(summary, goal);
  });
  return { done, total };
}

/** One more than the highest drop that is counted. */
export function reachOf({ summaries, round }: Ledger): number {
  return Math.max(round?.done.at(-1)?.to ?? 0, ...summaries.map(({ drops }) => drops));
}

/** Whether these drops of a point are in the ledger. */
export function counts({ summaries, round }: Ledger, member: number, range: DropRange): boolean {
  const counted = round?.members.includes(member)
    ? [{ from: 0, to: round.from }, ...round.done]
    : [{ from: 0, to: summaries[member].drops }];
  return gaps(range, counted).length === 0;
}
