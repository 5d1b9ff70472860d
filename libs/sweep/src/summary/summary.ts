import type { Allocation, Outcome } from '@libs/cellfree';
import { add, addProduct, type ExactSum, merged } from './exact-sum.js';

/** Values of a drop whose means have a standard error, and so need their squares too. */
const WITH_SPREAD = {
  ee: (drop: Allocation): number => drop.eeMbitPerJ,
  eeWithOutage: (drop: Allocation): number => (drop.qosMet ? drop.eeMbitPerJ : 0),
  eeGain: (drop: Allocation): number => drop.eeMbitPerJ - drop.equalPowerEeMbitPerJ,
};
export type SpreadName = keyof typeof WITH_SPREAD;
const SPREAD_NAMES = Object.keys(WITH_SPREAD) as SpreadName[];

const MEAN_NAMES = ['sumRate', 'minRate', 'totalPowerW', 'radiatedPowerW', 'iterations'] as const;

type SumName = SpreadName | `${SpreadName}Squared` | (typeof MEAN_NAMES)[number];
const SUM_NAMES = [
  ...SPREAD_NAMES.flatMap((name) => [name, `${name}Squared` as const]),
  ...MEAN_NAMES,
];

export interface Failure {
  readonly drop: number;
  readonly reason: string;
}

/** What some drops of one point add up to. Its size does not grow with the drops. */
export interface Summary {
  readonly drops: number;
  readonly infeasible: number;
  readonly failed: number;
  readonly qosMet: number;
  readonly sums: Readonly<Record<SumName, Readonly<ExactSum>>>;
  readonly firstFailure?: Failure;
}

function sumsOf(each: (name: SumName) => ExactSum): Record<SumName, ExactSum> {
  return Object.fromEntries(SUM_NAMES.map((name) => [name, each(name)])) as Record<
    SumName,
    ExactSum
  >;
}

/** Builds the summary of one job's drops, given in rising order. */
export class Tally implements Summary {
  drops = 0;
  infeasible = 0;
  failed = 0;
  qosMet = 0;
  readonly sums = sumsOf(() => []);
  firstFailure?: Failure;

  count(drop: number, outcome: Outcome): void {
    this.drops++;
    if (outcome.status === 'infeasible') {
      this.infeasible++;
    } else if (outcome.status === 'failed') {
      this.failed++;
      this.firstFailure ??= { drop, reason: outcome.reason };
    } else {
      if (outcome.qosMet) this.qosMet++;
      for (const name of MEAN_NAMES) add(this.sums[name], outcome[name]);
      for (const name of SPREAD_NAMES) {
        const value = WITH_SPREAD[name](outcome);
        add(this.sums[name], value);
        addProduct(this.sums[`${name}Squared`], value, value);
      }
    }
  }
}

export const NO_DROPS: Summary = new Tally();

export function mergeSummaries(a: Summary, b: Summary): Summary {
  const aFailedFirst = (a.firstFailure?.drop ?? Infinity) < (b.firstFailure?.drop ?? Infinity);
  return {
    drops: a.drops + b.drops,
    infeasible: a.infeasible + b.infeasible,
    failed: a.failed + b.failed,
    qosMet: a.qosMet + b.qosMet,
    sums: sumsOf((name) => merged(a.sums[name], b.sums[name])),
    firstFailure: aFailedFirst ? a.firstFailure : b.firstFailure,
  };
}

/** The drops that have an allocation. */
export function solvedDrops({ drops, infeasible, failed }: Summary): number {
  return drops - infeasible - failed;
}
