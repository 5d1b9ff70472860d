import type { Goal } from '../spec/spec.js';
import { eeInterval } from './estimate.js';
import { solvedDrops, type Summary } from './summary.js';

/** Precision is judged only at fixed counts of drops, so that timing cannot decide where it stops. */
export const FIRST_CHECKPOINT = 32;
/** Fewer values than this can lie close together by chance. */
const LEAST_SOLVED = 10;
/** After this many drops, a point with under this share of them solved gives up. */
const HOPELESS_AFTER = 1000;
const HOPELESS_SHARE = 0.01;

function checkpointAfter(drops: number): number {
  let checkpoint = FIRST_CHECKPOINT;
  while (checkpoint <= drops) checkpoint = Math.ceil(1.5 * checkpoint);
  return checkpoint;
}

/** The next count above `drops` at which a point may stop. */
export function stopAfter(drops: number, goal: Goal): number {
  return goal.precision === undefined ? goal.drops : Math.min(goal.drops, checkpointAfter(drops));
}

export function isPrecise(summary: Summary, precision: number): boolean {
  const interval = solvedDrops(summary) >= LEAST_SOLVED ? eeInterval(summary) : undefined;
  return interval !== undefined && interval.halfWidth < precision * interval.mean;
}

function isHopeless(summary: Summary): boolean {
  return summary.drops >= HOPELESS_AFTER && solvedDrops(summary) < HOPELESS_SHARE * summary.drops;
}

/** Whether a point, whose summary holds the drops from 0 without a gap, needs no more. */
export function isFinished(summary: Summary, { drops, precision }: Goal): boolean {
  if (summary.drops >= drops) return true;
  if (precision === undefined || checkpointAfter(summary.drops - 1) !== summary.drops) return false;
  return isPrecise(summary, precision) || isHopeless(summary);
}

/** About how many drops an unfinished point will end with. Only progress and ETA use it. */
export function expectedDrops(summary: Summary, goal: Goal): number {
  const { drops } = summary;
  if (goal.precision === undefined) return goal.drops;
  const interval = solvedDrops(summary) >= LEAST_SOLVED ? eeInterval(summary) : undefined;
  if (!interval)
    return stopAfter(drops < FIRST_CHECKPOINT ? drops : Math.max(drops, HOPELESS_AFTER), goal);
  const excess = interval.halfWidth / (goal.precision * interval.mean);
  return stopAfter(Math.min(goal.drops, Math.max(drops, drops * excess * excess)), goal);
}
