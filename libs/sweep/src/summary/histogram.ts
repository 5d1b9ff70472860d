/**
 * Counts of rates in fixed bins, which merge exactly in any order: bin, count, bin, count…, for the
 * bins that are not empty, in rising order.
 */
export type Histogram = readonly number[];

/** A bin is the exponent and the first bits of a double, so its middle is within 0.1% of any rate in it. */
const BITS = 9;
const SHIFT = 20 - BITS;
/** Rates below 2^-14 bit/s/Hz fall into bin 0, and count as 0. */
const LOWEST = (1023 - 14) << BITS;

const view = new DataView(new ArrayBuffer(8));

export function binOf(rate: number): number {
  view.setFloat64(0, rate);
  return Math.max(0, (view.getInt32(0) >> SHIFT) - LOWEST + 1);
}

function middleOf(bin: number): number {
  if (bin === 0) return 0;
  view.setInt32(0, ((bin - 1 + LOWEST) << SHIFT) + (1 << (SHIFT - 1)));
  view.setInt32(4, 0);
  return view.getFloat64(0);
}

export function toHistogram(counts: ReadonlyMap<number, number>): Histogram {
  return [...counts].sort(([a], [b]) => a - b).flat();
}

export function mergeHistograms(a: Histogram, b: Histogram): Histogram {
  const merged: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const bin = Math.min(a.at(i) ?? Infinity, b.at(j) ?? Infinity);
    let count = 0;
    if (a.at(i) === bin) count += a[(i += 2) - 1];
    if (b.at(j) === bin) count += b[(j += 2) - 1];
    merged.push(bin, count);
  }
  return merged;
}

/** The rank, from 1, of the least of `size` values that `step` in `steps` of them do not exceed. */
export function rankOf(step: number, steps: number, size: number): number {
  return Math.max(1, Math.ceil((step * size) / steps));
}

/** The rates at the shares 0, 1/steps … 1. Nothing if there are no rates. */
export function findQuantiles(histogram: Histogram, steps: number): number[] | undefined {
  let size = 0;
  for (let i = 1; i < histogram.length; i += 2) size += histogram[i];
  if (size === 0) return undefined;
  let [at, below] = [0, 0];
  return Array.from({ length: steps + 1 }, (_, step) => {
    for (; below + histogram[at + 1] < rankOf(step, steps, size); at += 2)
      below += histogram[at + 1];
    return middleOf(histogram[at]);
  });
}
