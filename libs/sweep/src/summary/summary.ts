import { LIMITS } from '@libs/common';
import { both } from '../base/records.js';
import { isMean, isUserMeasure, MEAN_NAMES, type SummedName } from '../keys/means.js';
import { type ExactSum, merged } from './exact-sum.js';
import { type Histogram, mergeHistograms } from './histogram.js';
import { type CodeRecord, mergeCodeRecords } from './code.js';

export interface Failure {
  readonly drop: number;
  readonly reason: string;
  /** Of the user's code: the time that it had. */
  readonly limitSeconds?: number;
}

/**
 * The sum of a measure, that of its squares unless some drops were stored without them, and the
 * number of its values unless those are the solved drops.
 */
export type Sums = readonly [
  values: Readonly<ExactSum>,
  squares?: Readonly<ExactSum>,
  count?: number,
];

/**
 * What some drops of one point add up to. Its size does not grow with the drops. A part that any
 * of the drops was stored without is absent, so such drops still merge with later ones.
 */
export interface Summary {
  /** See `originOf`. */
  readonly origin?: number;
  readonly drops: number;
  readonly infeasible: number;
  readonly failed: number;
  readonly qosMet: number;
  /** Solved drops of a user's whole model that do not show whether the QoS is met. */
  readonly qosUnknown?: number;
  readonly sums: Readonly<Partial<Record<SummedName, Sums>>>;
  /** The largest optimality gap, if every solved drop has a proof. */
  readonly gap?: number;
  /** With `rateCdf`: the rates of all users, which are 0 in an infeasible drop. */
  readonly rates?: Histogram;
  readonly firstFailure?: Failure;
  /** Release 0.2 had none, so it may be of only some of the drops. */
  readonly code?: CodeRecord;
  /** What the user should know of these drops, in order. */
  readonly warnings?: readonly string[];
}

export const NO_DROPS: Summary = { drops: 0, infeasible: 0, failed: 0, qosMet: 0, sums: {} };

/** The origin of the drops that this release computes. */
export const PRESENT_ORIGIN = 3;
const MOST_WARNINGS = 10;
const TOO_MANY_MEASURES = `a point has more than ${LIMITS.measures} measures of your own, and only the first by name are kept; use the same names in every drop`;

/**
 * The oldest release behind any of its drops: 1 for 0.1, 2 for 0.2 and so on. Those two did not
 * say so, and differ in that the first had no squares of the sum rate.
 */
export function originOf({ origin, sums }: Summary): number {
  return origin ?? (sums.sumRate?.[1] ? 2 : 1);
}

/** The drops that have an allocation. */
export function solvedDrops({ drops, infeasible, failed }: Summary): number {
  return drops - infeasible - failed;
}

/** The drops that have a value of this measure. */
export function countDrops(summary: Summary, name: SummedName): number {
  const sums = summary.sums[name];
  return sums ? (sums[2] ?? solvedDrops(summary)) : 0;
}

/** Whether no column of ours is empty because some drops were stored before it was added. */
export function hasAllSums({ sums }: Summary): boolean {
  return MEAN_NAMES.every((name) => sums[name]?.[1] !== undefined);
}

/** One of our means that a summary lacks is unknown. Any other measure has no value in its drops. */
function mergeSums(a: Summary, b: Summary, name: SummedName): Sums | undefined {
  const none: Sums | undefined = isMean(name) ? undefined : [[], []];
  return both(a.sums[name] ?? none, b.sums[name] ?? none, (first, second): Sums => {
    const [values, squares] = [merged(first[0], second[0]), both(first[1], second[1], merged)];
    const count = countDrops(a, name) + countDrops(b, name);
    if (!squares) return [values];
    return count === solvedDrops(a) + solvedDrops(b) ? [values, squares] : [values, squares, count];
  });
}

export function mergeSummaries(a: Summary, b: Summary): Summary {
  if (a.drops === 0 || b.drops === 0) return a.drops === 0 ? b : a;
  const aFailedFirst = (a.firstFailure?.drop ?? Infinity) < (b.firstFailure?.drop ?? Infinity);
  const sums: Partial<Record<SummedName, Sums>> = {};
  for (const name of Object.keys({ ...a.sums, ...b.sums }) as SummedName[])
    sums[name] = mergeSums(a, b, name);
  return bounded({
    origin: Math.min(originOf(a), originOf(b)),
    drops: a.drops + b.drops,
    infeasible: a.infeasible + b.infeasible,
    failed: a.failed + b.failed,
    qosMet: a.qosMet + b.qosMet,
    qosUnknown: (a.qosUnknown ?? 0) + (b.qosUnknown ?? 0) || undefined,
    sums,
    gap: both(a.gap, b.gap, Math.max),
    rates: both(a.rates, b.rates, mergeHistograms),
    firstFailure: aFailedFirst ? a.firstFailure : b.firstFailure,
    code: both(a.code, b.code, mergeCodeRecords) ?? a.code ?? b.code,
    warnings: (a.warnings ?? b.warnings) && [...(a.warnings ?? []), ...(b.warnings ?? [])],
  });
}

/** Keeps the first measures and warnings by their text, which no order of merging can change. */
export function bounded(summary: Summary): Summary {
  const excess = Object.keys(summary.sums).filter(isUserMeasure).sort().slice(LIMITS.measures);
  if (excess.length === 0 && !summary.warnings) return summary;
  const sums = { ...summary.sums };
  for (const name of excess) delete sums[name];
  const warnings = new Set(summary.warnings);
  if (excess.length > 0) warnings.add(TOO_MANY_MEASURES);
  return { ...summary, sums, warnings: [...warnings].sort().slice(0, MOST_WARNINGS) };
}
