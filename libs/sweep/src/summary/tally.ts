import type { DropOutcome, Solved } from '@libs/cellfree';
import { MEAN_NAMES, MEANS } from '../keys/means.js';
import { add, addProduct, type ExactSum } from './exact-sum.js';
import { binOf, toHistogram } from './histogram.js';
import { bounded, type Failure, PRESENT_ORIGIN, type Summary } from './summary.js';
import type { CodeRecord } from './code.js';

type GrowingSums = [values: ExactSum, squares: ExactSum, count: number];

function addValue(sums: GrowingSums, value: number | undefined): void {
  if (value === undefined) return;
  add(sums[0], value);
  addProduct(sums[1], value, value);
  sums[2]++;
}

/** Builds the summary of one job's drops of a point, given in rising order. */
export class Tally {
  private readonly counts = { drops: 0, infeasible: 0, failed: 0, qosMet: 0 };
  private readonly means = MEAN_NAMES.map((): GrowingSums => [[], [], 0]);
  private readonly sums = new Map<string, GrowingSums>(
    MEAN_NAMES.map((name, i) => [name, this.means[i]]),
  );
  private readonly rates?: Map<number, number>;
  private readonly warnings = new Set<string>();
  private qosUnknown = 0;
  private gap = 0;
  private firstFailure?: Failure;
  private firstSuccess?: number;

  constructor(
    private readonly users: number,
    keepsRates: boolean,
    private readonly limitSeconds?: number,
  ) {
    if (keepsRates) this.rates = new Map();
  }

  count(drop: number, outcome: DropOutcome): void {
    this.counts.drops++;
    if (outcome.status === 'failed') {
      this.counts.failed++;
      this.firstFailure ??= { drop, reason: outcome.reason, limitSeconds: this.limitSeconds };
      return;
    }
    this.firstSuccess ??= drop;
    if (outcome.status === 'solved') {
      this.countSolved(outcome);
    } else {
      this.counts.infeasible++;
      this.countRate(0, this.users);
    }
    for (const name in outcome.measures) {
      const sums = this.sums.get(name) ?? [[], [], 0];
      addValue(sums, outcome.measures[name]);
      this.sums.set(name, sums);
    }
  }

  warn(message: string): void {
    this.warnings.add(message);
  }

  summary(code?: CodeRecord): Summary {
    const solved = this.counts.drops - this.counts.infeasible - this.counts.failed;
    const sums = [...this.sums].map(([name, [values, squares, count]]) => [
      name,
      count === solved ? [values, squares] : [values, squares, count],
    ]);
    return bounded({
      origin: PRESENT_ORIGIN,
      ...this.counts,
      qosUnknown: this.qosUnknown || undefined,
      sums: Object.fromEntries(sums) as Summary['sums'],
      gap: this.gap < Infinity ? this.gap : undefined,
      rates: this.rates && toHistogram(this.rates),
      firstFailure: this.firstFailure,
      code: code && { ...code, firstSuccess: this.firstSuccess },
      warnings: this.warnings.size > 0 ? [...this.warnings] : undefined,
    });
  }

  private countSolved(drop: Solved): void {
    if (drop.qosMet) this.counts.qosMet++;
    if (drop.qosMet === undefined) this.qosUnknown++;
    this.gap = Math.max(this.gap, drop.optimalityGap ?? Infinity);
    if (this.rates) for (const rate of drop.rates ?? []) this.countRate(rate, 1);
    this.means.forEach((sums, i) => addValue(sums, MEANS[MEAN_NAMES[i]].of(drop)));
  }

  private countRate(rate: number, users: number): void {
    const bin = binOf(rate);
    this.rates?.set(bin, (this.rates.get(bin) ?? 0) + users);
  }
}
