import { KEPT_FIELDS, type KeptSource, readKept, studentQuantile } from '@libs/sweep';

/** For each percentile, the share of user rates that do not exceed it. */
const SHARES = { rate95Likely: 0.05, rateMedian: 0.5 };

export type MeanMeasure = (typeof KEPT_FIELDS)[number];
export type Measure = MeanMeasure | keyof typeof SHARES;

/** A drop that did not fail. An infeasible one has no values, and rates of 0. */
export interface Drop {
  readonly values?: Readonly<Record<MeanMeasure, number>>;
  readonly rates: readonly number[];
}

/** By the number of the drop. */
export type Drops = ReadonlyMap<number, Drop>;

/** With its 95% interval. An end that the drops cannot give is infinite. */
export interface Estimate {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

export async function readDrops(kept: ReturnType<KeptSource>, users: number): Promise<Drops> {
  const all = new Map<number, Drop>();
  for await (const { from, drops } of kept) {
    drops.map(readKept).forEach(({ status, values: numbers, rates }, i) => {
      if (status === 'infeasible') all.set(from + i, { rates: Array<number>(users).fill(0) });
      if (status !== 'solved') return;
      const values = Object.fromEntries(KEPT_FIELDS.map((name, at) => [name, numbers[at]]));
      all.set(from + i, { values: values as Drop['values'], rates });
    });
  }
  return all;
}

const meanOf = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** Half the 95% interval of the mean of `values`, less that of `otherDrops` further ones. */
function halfWidth(values: readonly number[], otherDrops = Infinity): number {
  const [size, mean] = [values.length, meanOf(values)];
  if (size < 2) return Infinity;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (size - 1);
  return studentQuantile(size - 1) * Math.sqrt(variance * (1 / size + 1 / otherDrops));
}

const around = (value: number, half: number): Estimate => ({
  value,
  low: value - half,
  high: value + half,
});

/**
 * Woodruff's interval. The users of a drop are not independent, but drops are. So take each drop's
 * share of users at or below the percentile, and map the interval of their mean back through the CDF.
 */
function percentile(drops: readonly Drop[], share: number, otherDrops: number): Estimate {
  const sorted = Float64Array.from(drops.flatMap(({ rates }) => rates)).sort();
  const at = (part: number): number =>
    part <= 0 ? -Infinity : (sorted.at(Math.ceil(part * sorted.length - 1e-9) - 1) ?? Infinity);
  const value = at(share);
  const below = drops.map(({ rates }) => meanOf(rates.map((rate) => Number(rate <= value))));
  const half = halfWidth(below, otherDrops);
  return { value, low: at(share - half), high: at(share + half) };
}

/**
 * A measure as the results define it, if it exists. With `otherDrops`, the interval is where another
 * run of that many drops would put it.
 */
export function estimate(
  drops: Drops,
  measure: Measure,
  otherDrops = Infinity,
): Estimate | undefined {
  const all = [...drops.values()];
  if (measure === 'rate95Likely' || measure === 'rateMedian')
    return all.length > 0 ? percentile(all, SHARES[measure], otherDrops) : undefined;
  const values = all.flatMap((drop) => drop.values?.[measure] ?? []);
  return values.length > 0 ? around(meanOf(values), halfWidth(values, otherDrops)) : undefined;
}

/** The ratio of two means, over the drops that both points solved. Its interval is by the delta method. */
export function ratioOfMeans(of: Drops, to: Drops, measure: MeanMeasure): Estimate | undefined {
  const pairs = [...of].flatMap(([number, { values }]) => {
    const others = to.get(number)?.values;
    return values && others ? [[values[measure], others[measure]]] : [];
  });
  const base = meanOf(pairs.map(([, b]) => b));
  if (!(base > 0)) return undefined;
  const ratio = meanOf(pairs.map(([a]) => a)) / base;
  return around(ratio, halfWidth(pairs.map(([a, b]) => (a - ratio * b) / base)));
}
