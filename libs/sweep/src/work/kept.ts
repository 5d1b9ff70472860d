import type { Outcome } from '@libs/cellfree';
import { type DropRange, gaps } from '../base/ranges.js';

export const KEPT_FIELDS = [
  'eeMbitPerJ',
  'sumRate',
  'minRate',
  'totalPowerW',
  'radiatedPowerW',
] as const;

/** Its status, then for a solved drop the KEPT_FIELDS and each user's rate. */
export type KeptDrop = readonly [Outcome['status'], ...number[]];

/** Consecutive drops of one point, for `keepDrops`. */
export interface KeptDrops {
  readonly key: string;
  readonly from: number;
  readonly drops: KeptDrop[];
}

/** The kept drops of the point with this index, in order, and each once. */
export type KeptSource = (point: number) => AsyncIterable<KeptDrops>;

export function keptDrop(outcome: Outcome): KeptDrop {
  return outcome.status === 'solved'
    ? [outcome.status, ...KEPT_FIELDS.map((name) => outcome[name]), ...outcome.rates]
    : [outcome.status];
}

export function rangeOfKept({ from, drops }: KeptDrops): DropRange {
  return { from, to: from + drops.length };
}

/**
 * Each drop of `done` once, from runs of one point that are ordered by their first drop. A drop is
 * the same wherever it was computed, so stored runs may overlap, and may hold more than is counted.
 */
export async function* countedOnce(
  runs: AsyncIterable<KeptDrops> | Iterable<KeptDrops>,
  done: readonly DropRange[],
): AsyncGenerator<KeptDrops> {
  const unwanted = gaps({ from: 0, to: Infinity }, done);
  let reached = 0;
  for await (const run of runs) {
    const { from, to } = rangeOfKept(run);
    for (const part of gaps({ from: Math.max(from, reached), to }, unwanted))
      yield { ...run, from: part.from, drops: run.drops.slice(part.from - from, part.to - from) };
    reached = Math.max(reached, to);
  }
}
