/**
 * A sum without rounding: doubles that do not overlap, from small to large (Shewchuk, 1997). Its
 * rounded value does not depend on the order or grouping in which terms were added.
 */
export type ExactSum = number[];

/** 2^27 + 1 splits a double into halves whose products are exact. */
const SPLITTER = 134_217_729;

export function add(sum: ExactSum, term: number): void {
  if (term === 0) return;
  let kept = 0;
  for (let i = 0; i < sum.length; i++) {
    const partial = sum[i];
    const high = term + partial;
    const fromPartial = high - term;
    const low = term - (high - fromPartial) + (partial - fromPartial);
    if (low !== 0) sum[kept++] = low;
    term = high;
  }
  if (term !== 0) sum[kept++] = term;
  while (sum.length > kept) sum.pop();
}

function highHalf(value: number): number {
  const scaled = SPLITTER * value;
  return scaled - (scaled - value);
}

export function addProduct(sum: ExactSum, a: number, b: number): void {
  const aHigh = highHalf(a);
  const bHigh = highHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  const product = a * b;
  add(sum, product);
  add(sum, aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow));
}

export function merged(a: Readonly<ExactSum>, b: Readonly<ExactSum>): ExactSum {
  const sum = [...a];
  for (const partial of b) add(sum, partial);
  return sum;
}

/** The double nearest to the sum, with ties to even. */
export function rounded(sum: Readonly<ExactSum>): number {
  let total = 0;
  for (let i = sum.length - 1; i >= 0; i--) {
    const high = total + sum[i];
    const low = sum[i] - (high - total);
    total = high;
    if (low === 0) continue;
    // What looks like a tie is none if the rest pushes the same way.
    const isPastTie = i > 0 && low < 0 === sum[i - 1] < 0 && total + 2 * low - total === 2 * low;
    return isPastTie ? total + 2 * low : total;
  }
  return total;
}
