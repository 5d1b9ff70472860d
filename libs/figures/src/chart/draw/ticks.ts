import { scale } from 'vega';
import type { AxisRange } from '@libs/sweep';

export type Extent = readonly [number, number];

export interface NumberAxis {
  readonly scale: 'linear' | 'log';
  readonly domain: Extent;
}

export interface Tick {
  readonly value: number;
  readonly label: string;
}

interface Ticker {
  domain(extent: Extent): Ticker;
  ticks(count: number): number[];
}

const linearScale = scale('linear') as () => Ticker;

export function extentOf(values: Iterable<number>): Extent {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) [least, most] = [Math.min(least, value), Math.max(most, value)];
  return [least, most];
}

/** How far along an axis a value lies, from 0 to 1. */
export function shareOf({ scale, domain: [from, to] }: NumberAxis, value: number): number {
  return scale === 'log'
    ? Math.log(value / from) / Math.log(to / from)
    : (value - from) / (to - from);
}

export function valueAt({ scale, domain: [from, to] }: NumberAxis, share: number): number {
  return scale === 'log' ? from * (to / from) ** share : from + share * (to - from);
}

/** An axis that holds the data with a margin, but for the ends that `range` fixes. */
export function axisAround(
  scale: NumberAxis['scale'],
  data: Extent,
  [from, to]: AxisRange = [null, null],
  margin = 0.05,
): NumberAxis {
  const [least, most] = data[0] <= data[1] ? data : [1, 1];
  let ends: Extent = [from ?? Math.min(least, to ?? least), to ?? Math.max(most, from ?? most)];
  // Values that differ only by rounding are one value.
  if (ends[1] - ends[0] <= 1e-9 * Math.abs(ends[0])) {
    const half = 0.1 * Math.abs(ends[0]) || 1;
    ends = scale === 'log' ? [ends[0] / 2, ends[1] * 2] : [ends[0] - half, ends[1] + half];
  }
  const tight = { scale, domain: ends };
  return { scale, domain: [from ?? valueAt(tight, -margin), to ?? valueAt(tight, 1 + margin)] };
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const PREFIXES = ['', 'k', 'M', 'G', 'T'];

function power(value: number): string {
  const [mantissa, exponent] = Number(value.toPrecision(10)).toExponential().split('e');
  const raised = String(Number(exponent))
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return `${mantissa === '1' ? '' : `${mantissa}×`}10${raised}`;
}

/** Labels in one manner for all the values. */
export function labelled(values: readonly number[]): Tick[] {
  const [least, most] = extentOf(values.filter(Boolean).map(Math.abs));
  const plain = (value: number): string => String(Number(value.toPrecision(10)));
  const text = (value: number): string => {
    if (value === 0) return '0';
    if (least < 1e-3 || most >= 1e15) return power(value);
    const thousands = most < 1e5 ? 0 : Math.max(0, Math.floor(Math.log10(Math.abs(value)) / 3));
    return plain(value / 1000 ** thousands) + PREFIXES[thousands];
  };
  return values.map((value) => ({ value, label: text(value).replace('-', '−') }));
}

function logTicks([from, to]: Extent, count: number): number[] {
  const [first, last] = [Math.floor(Math.log10(from)), Math.ceil(Math.log10(to))];
  const decades = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const within = (steps: readonly number[]): number[] =>
    decades
      .flatMap((exponent) => steps.map((step) => Number(`${step}e${exponent}`)))
      .filter((value) => value >= from && value <= to);
  const finest = [within([1, 2, 5]), within([1, 3])].find(({ length }) => length <= count + 1);
  const powers = within([1]);
  if (finest && powers.length < 3) return finest;
  return powers.filter((_, i) => i % Math.ceil(powers.length / (count + 2)) === 0);
}

/** About `count` round values. */
export function roundTicks({ scale, domain }: NumberAxis, count: number): number[] {
  const ratios = scale === 'log' ? logTicks(domain, count) : [];
  return ratios.length >= 2 ? ratios : linearScale().domain(domain).ticks(count);
}
