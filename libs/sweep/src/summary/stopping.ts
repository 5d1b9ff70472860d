import { countsInfeasible, type SummedName } from '../keys/means.js';
import type { Goal } from '../spec/spec.js';
import { type Interval, estimateInterval } from './estimate.js';
import { countDrops, type Summary } from './summary.js';

/** Precision is judged only at fixed counts of drops, so that timing cannot decide where it stops. */
export const FIRST_CHECKPOINT = 32;
/** Fewer values than this can lie close together by chance. */
const LEAST_SOLVED = 10;
/** After this many drops, a point with under this share of them with a value gives up. */
const HOPELESS_AFTER = 1000;
const HOPELESS_SHARE = 0.01;
/** Keeps a rounded quotient on the safe side of the comparison in `isPrecise`. */
const JUST_UNDER_ONE = 1 - 1e-12;

export function checkpointAfter(drops: number): number {
  let checkpoint = FIRST_CHECKPOINT;
  while (checkpoint <= drops) checkpoint = Math.ceil(1.5 * checkpoint);
  return checkpoint;
}

export function isCheckpoint(drops: number): boolean {
  return checkpointAfter(drops - 1) === drops;
}

/** The next count above `drops` at which a point may stop. */
export function stopAfter(drops: number, goal: Goal): number {
  return goal.precision === undefined ? goal.drops : Math.min(goal.drops, checkpointAfter(drops));
}

function judgedInterval(summary: Summary, name: SummedName): Interval | undefined {
  return countDrops(summary, name) >= LEAST_SOLVED ? estimateInterval(summary, name) : undefined;
}

/**
 * A mean that is 0 in every drop, as the gain of equal power over itself, has no relative error.
 * One of outages only may yet meet a lucky drop, and waits for it as long as a hopeless point does.
 */
function isAlwaysZero(summary: Summary, name: SummedName, { mean, halfWidth }: Interval): boolean {
  const isSure = !countsInfeasible(name) || summary.drops >= HOPELESS_AFTER;
  return mean === 0 && halfWidth === 0 && isSure;
}

export function isPrecise(summary: Summary, { precision = 0, precisionOf }: Goal): boolean {
  const interval = judgedInterval(summary, precisionOf);
  if (!interval) return false;
  return (
    interval.halfWidth < precision * Math.abs(interval.mean) ||
    isAlwaysZero(summary, precisionOf, interval)
  );
}

export function isHopeless(summary: Summary, { precisionOf }: Goal): boolean {
  const { drops } = summary;
  return drops >= HOPELESS_AFTER && countDrops(summary, precisionOf) < HOPELESS_SHARE * drops;
}

/** Whether a point, whose summary holds the drops from 0 without a gap, needs no more. */
export function isFinished(summary: Summary, goal: Goal): boolean {
  if (summary.drops >= goal.drops) return true;
  if (goal.precision === undefined || !isCheckpoint(summary.drops)) return false;
  return isPrecise(summary, goal) || isHopeless(summary, goal);
}

/** For a point that goes on from a checkpoint under this goal: the coarsest precision that would too. */
export function coarsestUnmet(summary: Summary, { precision = 0, precisionOf }: Goal): number {
  const interval = judgedInterval(summary, precisionOf);
  if (!interval || interval.mean === 0) return 1;
  const reached = interval.halfWidth / Math.abs(interval.mean);
  return Math.max(precision, Math.min(1, JUST_UNDER_ONE * reached));
}

/** About how many drops the precision takes, if enough of them are solved to tell. */
export function dropsForPrecision(summary: Summary, goal: Goal): number | undefined {
  const interval = judgedInterval(summary, goal.precisionOf);
  if (!interval || interval.mean === 0 || goal.precision === undefined) return undefined;
  const excess = interval.halfWidth / (goal.precision * interval.mean);
  return summary.drops * excess * excess;
}

/** About how many drops an unfinished point will end with. Only progress and ETA use it. */
export function expectedDrops(summary: Summary, goal: Goal): number {
  const { drops } = summary;
  const needed =
    dropsForPrecision(summary, goal) ?? (drops < FIRST_CHECKPOINT ? 0 : HOPELESS_AFTER);
  return stopAfter(Math.min(goal.drops, Math.max(drops, needed)), goal);
}
