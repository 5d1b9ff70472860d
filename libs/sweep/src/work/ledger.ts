import { covers, type DropRange, gaps, overlaps, union } from '../base/ranges.js';
import type { SummedName } from '../keys/means.js';
import type { Goal } from '../spec/spec.js';
import {
  checkpointAfter,
  coarsestUnmet,
  expectedDrops,
  FIRST_CHECKPOINT,
  isCheckpoint,
  isFinished,
  stopAfter,
} from '../summary/stopping.js';
import { mergeSummaries, NO_DROPS, originOf, type Summary } from '../summary/summary.js';
import { Tally } from '../summary/tally.js';

/**
 * All that is known of one point: which drops are done, and what they add up to. The two change
 * together, so no drop can be lost or counted twice, whatever happens to jobs.
 */
export interface Ledger {
  readonly key: string;
  /** Sorted, and apart. */
  readonly done: readonly DropRange[];
  readonly summary: Summary;
  /** No precision of this mean, up to this one, would have stopped the point any earlier. */
  readonly unmet?: { readonly of: SummedName; readonly precision: number };
  /** The time of one drop in the last job that it was in. Only a hint. */
  readonly secondsPerDrop?: number;
}

/** Ledgers by their keys. */
export type Ledgers = ReadonlyMap<string, Ledger>;

export function emptyLedger(key: string): Ledger {
  return { key, done: [], summary: NO_DROPS };
}

/** One more than the highest drop that is counted. */
export function reachOf({ done }: Ledger): number {
  return done.at(-1)?.to ?? 0;
}

/** Whether the user's code has failed in all drops so far. Its cause may have been mended since. */
export function hasOnlyFailed({ summary }: Ledger, { trialDrops }: Goal): boolean {
  return trialDrops !== undefined && summary.failed === summary.drops;
}

/** A point that has only failed gets no drop from this one on. A shard without drop 0 cannot tell. */
export function trialEndOf(ledger: Ledger, goal: Goal): number | undefined {
  const { firstDrop = 0, trialDrops = 0, drops } = goal;
  return firstDrop === 0 && hasOnlyFailed(ledger, goal) ? Math.min(drops, trialDrops) : undefined;
}

/** One run stops after a trial in which all drops fail, so what later shards add does not count. */
export function cutAtTrial(ledger: Ledger, { firstDrop = 0, trialDrops }: Goal): Ledger {
  const { summary } = ledger;
  if (trialDrops === undefined || firstDrop > 0 || reachOf(ledger) <= trialDrops) return ledger;
  const done = [{ from: 0, to: trialDrops }];
  const isKnown = summary.failed === summary.drops || originOf(summary) > 2;
  const hasFailed = isKnown && (summary.code?.firstSuccess ?? Infinity) >= trialDrops;
  if (!hasFailed || !covers(ledger.done, done)) return ledger;
  const tally = new Tally(0, summary.rates !== undefined);
  for (let drop = 0; drop < trialDrops; drop++) tally.count(drop, { status: 'failed', reason: '' });
  return {
    key: ledger.key,
    done,
    summary: { ...tally.summary(summary.code), firstFailure: summary.firstFailure },
  };
}

/** The drops that a point needs before it may stop. None if it is finished. */
export function missingDrops(ledger: Ledger, goal: Goal): DropRange[] {
  const [from, reach] = [goal.firstDrop ?? 0, reachOf(ledger)];
  const trialEnd = trialEndOf(ledger, goal);
  if (trialEnd !== undefined) return gaps({ from, to: trialEnd }, ledger.done);
  const started = gaps({ from, to: stopAfter(reach - 1, goal) }, ledger.done);
  if (started.length > 0 || goal.precision === undefined) return started;
  return isFinished(ledger.summary, goal) ? [] : [{ from: reach, to: stopAfter(reach, goal) }];
}

export function areApart(a: Pick<Ledger, 'done'>, b: Ledger): boolean {
  return !a.done.some((range) => b.done.some((other) => overlaps(range, other)));
}

/** The drops of both. It refuses ledgers of different points, and any drop that is in both. */
export function joinLedgers(a: Ledger, b: Ledger): Ledger {
  if (a.key !== b.key) throw new Error(`drops of ${b.key} cannot be added to those of ${a.key}`);
  if (!areApart(a, b)) throw new Error(`a drop of ${a.key} would count twice`);
  const further = reachOf(a) > reachOf(b) ? a : b;
  return {
    key: a.key,
    done: union([...a.done, ...b.done]),
    summary: mergeSummaries(a.summary, b.summary),
    unmet: further.unmet,
    secondsPerDrop: b.secondsPerDrop ?? a.secondsPerDrop,
  };
}

/** The ledger with a job's drops in it, or nothing if any of them is counted already or not wanted. */
export function accept(ledger: Ledger, part: Ledger, goal: Goal): Ledger | undefined {
  if (!covers(missingDrops(ledger, goal), part.done)) return undefined;
  return { ...joinLedgers(ledger, part), unmet: unmetAfter(ledger, reachOf(part), goal) };
}

/** A ledger's `unmet` once it has drops up to `to`, which may lie past a checkpoint. */
function unmetAfter(ledger: Ledger, to: number, goal: Goal): Ledger['unmet'] {
  const reach = reachOf(ledger);
  if (to <= checkpointAfter(reach - 1)) return ledger.unmet;
  const isJudged = goal.precision !== undefined && isCheckpoint(ledger.summary.drops);
  const before = coarsestSafe(ledger, goal.precisionOf);
  if (!isJudged || before === 0) return undefined;
  return { of: goal.precisionOf, precision: Math.min(before, coarsestUnmet(ledger.summary, goal)) };
}

/** The coarsest precision of this mean under which a run would have computed all of these drops. */
export function coarsestSafe(ledger: Ledger, mean: SummedName): number {
  if (reachOf(ledger) <= FIRST_CHECKPOINT) return 1;
  return ledger.unmet?.of === mean ? ledger.unmet.precision : 0;
}

/** The drops that a point will end with. With `precision` it is an estimate until then. */
export function totalDrops(ledger: Ledger, goal: Goal): number {
  if (missingDrops(ledger, goal).length === 0) return ledger.summary.drops;
  return expectedDrops(ledger.summary, goal) - (goal.firstDrop ?? 0);
}
