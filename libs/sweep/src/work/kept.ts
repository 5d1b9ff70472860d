import type { DropOutcome } from '@libs/cellfree';
import { type DropRange, gaps } from '../base/ranges.js';

export const KEPT_FIELDS = [
  'eeMbitPerJ',
  'sumRate',
  'minRate',
  'totalPowerW',
  'radiatedPowerW',
] as const;

type KeptMeasures = NonNullable<DropOutcome['measures']>;

/** Its status; for a solved drop the KEPT_FIELDS and each user's rate; and any further measures. */
export type KeptDrop = readonly [DropOutcome['status'], ...(number | null | KeptMeasures)[]];

/** Consecutive drops of one point, for `keepDrops`. */
export interface KeptDrops {
  readonly key: string;
  readonly from: number;
  readonly drops: KeptDrop[];
}

/** The kept drops of the point with this index, in order, and each once. */
export type KeptSource = (point: number) => AsyncIterable<KeptDrops>;

export function keptDrop(outcome: DropOutcome): KeptDrop {
  const { status, measures } = outcome;
  const values =
    outcome.status === 'solved'
      ? [...KEPT_FIELDS.map((name) => outcome[name] ?? null), ...(outcome.rates ?? [])]
      : [];
  return measures ? [status, ...values, measures] : [status, ...values];
}

export function readKept([status, ...rest]: KeptDrop): {
  status: DropOutcome['status'];
  /** Of the KEPT_FIELDS. None unless it is solved. */
  values: (number | null)[];
  rates: number[];
  measures: KeptMeasures;
} {
  const last = rest.at(-1);
  const measures = last && typeof last === 'object' ? (rest.pop() as KeptMeasures) : {};
  const rates = rest.splice(KEPT_FIELDS.length) as number[];
  return { status, values: rest as (number | null)[], rates, measures };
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
