import type { Outcome } from '@libs/cellfree';
import { MEAN_NAMES, type MeanName, MEANS } from '../keys/means.js';
import { add, addProduct, type ExactSum, merged } from './exact-sum.js';
import { binOf, type Histogram, toHistogram, mergeHistograms } from './histogram.js';

export interface Failure {
  readonly drop: number;
  readonly reason: string;
  /** Of one's own scheme: the time that it had. */
  readonly limitSeconds?: number;
}

/** The sum of a value over the solved drops, and that of its squares unless some drops lack it. */
export type Sums = readonly [values: Readonly<ExactSum>, squares?: Readonly<ExactSum>];

/**
 * What some drops of one point add up to. Its size does not grow with the drops. A part that any
 * of the drops was stored without is absent, so such drops still merge with later ones.
 */
export interface Summary {
  readonly drops: number;
  readonly infeasible: number;
  readonly failed: number;
  readonly qosMet: number;
  readonly sums: Readonly<Partial<Record<MeanName, Sums>>>;
  /** The largest optimality gap, if every solved drop has a proof. */
  readonly gap?: number;
  /** With `rateCdf`: the rates of all users, which are 0 in an infeasible drop. */
  readonly rates?: Histogram;
  readonly firstFailure?: Failure;
}

export const NO_DROPS: Summary = { drops: 0, infeasible: 0, failed: 0, qosMet: 0, sums: {} };

/** Builds the summary of one job's drops of a point, given in rising order. */
export class Tally {
  private readonly counts = { drops: 0, infeasible: 0, failed: 0, qosMet: 0 };
  private readonly sums = MEAN_NAMES.map((): [ExactSum, ExactSum] => [[], []]);
  private readonly rates?: Map<number, number>;
  private gap = 0;
  private firstFailure?: Failure;

  constructor(
    private readonly users: number,
    keepsRates: boolean,
    private readonly limitSeconds?: number,
  ) {
    if (keepsRates) this.rates = new Map();
  }

  count(drop: number, outcome: Outcome): void {
    this.counts.drops++;
    if (outcome.status === 'infeasible') {
      this.counts.infeasible++;
      this.countRate(0, this.users);
    } else if (outcome.status === 'failed') {
      this.counts.failed++;
      this.firstFailure ??= { drop, reason: outcome.reason, limitSeconds: this.limitSeconds };
    } else {
      if (outcome.qosMet) this.counts.qosMet++;
      this.gap = Math.max(this.gap, outcome.optimalityGap ?? Infinity);
      if (this.rates) for (const rate of outcome.rates) this.countRate(rate, 1);
      this.sums.forEach(([values, squares], i) => {
        const value = MEANS[MEAN_NAMES[i]].of(outcome);
        add(values, value);
        addProduct(squares, value, value);
      });
    }
  }

  summary(): Summary {
    return {
      ...this.counts,
      sums: Object.fromEntries(MEAN_NAMES.map((name, i) => [name, this.sums[i]])),
      gap: this.gap < Infinity ? this.gap : undefined,
      rates: this.rates && toHistogram(this.rates),
      firstFailure: this.firstFailure,
    };
  }

  private countRate(rate: number, users: number): void {
    const bin = binOf(rate);
    this.rates?.set(bin, (this.rates.get(bin) ?? 0) + users);
  }
}

function ifBoth<Part, Both>(
  a: Part | undefined,
  b: Part | undefined,
  merge: (a: Part, b: Part) => Both,
): Both | undefined {
  return a === undefined || b === undefined ? undefined : merge(a, b);
}

function mergeSums(a: Sums, b: Sums): Sums {
  const squares = ifBoth(a[1], b[1], merged);
  return squares ? [merged(a[0], b[0]), squares] : [merged(a[0], b[0])];
}

export function mergeSummaries(a: Summary, b: Summary): Summary {
  if (a.drops === 0 || b.drops === 0) return a.drops === 0 ? b : a;
  const aFailedFirst = (a.firstFailure?.drop ?? Infinity) < (b.firstFailure?.drop ?? Infinity);
  const sums: Partial<Record<MeanName, Sums>> = {};
  for (const name of MEAN_NAMES) sums[name] = ifBoth(a.sums[name], b.sums[name], mergeSums);
  return {
    drops: a.drops + b.drops,
    infeasible: a.infeasible + b.infeasible,
    failed: a.failed + b.failed,
    qosMet: a.qosMet + b.qosMet,
    sums,
    gap: ifBoth(a.gap, b.gap, Math.max),
    rates: ifBoth(a.rates, b.rates, mergeHistograms),
    firstFailure: aFailedFirst ? a.firstFailure : b.firstFailure,
  };
}

/** The drops that have an allocation. */
export function solvedDrops({ drops, infeasible, failed }: Summary): number {
  return drops - infeasible - failed;
}

/** Whether it has the sums of every mean, as the summaries of this release do. */
export function hasAllSums({ sums }: Summary): boolean {
  return MEAN_NAMES.every((name) => sums[name]?.[1] !== undefined);
}
