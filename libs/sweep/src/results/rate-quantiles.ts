import type { Sweep } from '../plan/sweep.js';
import { findQuantiles, rankOf } from '../summary/histogram.js';
import { type KeptSource, readKept } from '../work/kept.js';
import type { Ledgers } from '../work/ledger.js';
import { ledgerOf } from '../work/progress.js';

/** The user rates of the point with this index at the shares 0, 0.005 … 1, if it has any. */
export type RateSource = (point: number) => Promise<readonly number[] | undefined>;

const STEPS = 200;

/** Exact from kept drops, and otherwise from the histograms of `rateCdf`. */
export function rateSource(sweep: Sweep, ledgers: Ledgers, kept: KeptSource): RateSource {
  return async (point) => {
    if (!sweep.spec.keepDrops)
      return findQuantiles(ledgerOf(sweep, point, ledgers).summary.rates ?? [], STEPS);
    const { users } = sweep.plan.points[point];
    const rates: number[] = [];
    for await (const { drops } of kept(point)) {
      for (const drop of drops.map(readKept))
        rates.push(...(drop.status === 'infeasible' ? Array<number>(users).fill(0) : drop.rates));
    }
    if (rates.length === 0) return undefined;
    const sorted = Float64Array.from(rates).sort();
    return Array.from(
      { length: STEPS + 1 },
      (_, step) => sorted[rankOf(step, STEPS, sorted.length) - 1],
    );
  };
}
