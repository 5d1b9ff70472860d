import type { Figure } from '../figure.js';
import type { Dot } from './strokes.js';
import { LEADING, piecesOf, textWidth, type Type, widest, wrap } from './text.js';
import {
  axisAround,
  type Extent,
  extentOf,
  labelled,
  type NumberAxis,
  roundTicks,
  shareOf,
  type Tick,
} from './ticks.js';

/** Words lie on a linear axis too, at 0, 1, 2 and so on. */
export interface XAxis extends NumberAxis {
  readonly ticks: readonly (Tick & { readonly lines: readonly string[] })[];
  /** The labels run upwards, for lack of room. */
  readonly isTurned: boolean;
  readonly labelHeight: number;
  readonly at: (dot: Dot) => number;
}

const MOST_TICKS_AT_SAMPLES = 7;
const LONGEST_SAMPLE_LABEL = 5;
/** In font sizes. */
const LABEL_GAP = 0.6;
const LONGEST_TURNED = 9;

/** The values with their intervals. The vast interval of a few drops is cut, not given room. */
function extentWithIntervals(
  values: number[],
  ends: (number | undefined)[],
  isLog: boolean,
): Extent {
  const [least, most] = extentOf(values);
  const [low, high] = extentOf([
    ...[least, most].filter(Number.isFinite),
    ...ends.filter((end): end is number => end !== undefined && (!isLog || end > 0)),
  ]);
  if (isLog) return [Math.max(low, least / 3), Math.min(high, most * 3)];
  const reach = Math.max(most - least, Math.abs(most) / 2);
  return [Math.max(low, least - reach, least >= 0 ? 0 : -Infinity), Math.min(high, most + reach)];
}

export function buildYAxis({ yScale = 'linear', yRange, xRange }: Figure, all: Dot[]): NumberAxis {
  const [from, to] = [xRange?.[0] ?? -Infinity, xRange?.[1] ?? Infinity];
  const inRange = all.filter(({ x }) => typeof x !== 'number' || (x >= from && x <= to));
  const dots = inRange.length > 0 ? inRange : all;
  const extent = extentWithIntervals(
    dots.map(({ y }) => y),
    dots.flatMap(({ low, high }) => [low, high]),
    yScale === 'log',
  );
  return axisAround(yScale, extent, yRange);
}

export function wordsOf({ xScale, samples }: Figure): string[] {
  return xScale === 'category' ? [...new Set(samples.map(({ x }) => String(x)))] : [];
}

/** The width of a panel in which the words can stand side by side. */
export function widthForWords(words: readonly string[], type: Type): number {
  return words.length * (widest(words.flatMap(piecesOf), type) + (LABEL_GAP * type.size) / 2);
}

function wordAxis(figure: Figure, width: number, type: Type): XAxis {
  const words = wordsOf(figure);
  const step = width / Math.max(1, words.length);
  const isTurned = widthForWords(words, type) > width;
  const room = isTurned ? LONGEST_TURNED * type.size : step - (LABEL_GAP * type.size) / 2;
  const all = words.map((label, value) => ({ value, label, lines: wrap(label, room, type) }));
  const depth = extentOf(all.map(({ lines }) => lines.length))[1] * LEADING * type.size;
  const every = isTurned ? Math.ceil(depth / step) : 1;
  const ticks = all.filter((_, i) => i % every === 0);
  const places = new Map(words.map((word, i) => [word, i]));
  const shown = [...figure.series.keys()].filter((series) => !figure.hidden?.includes(series));
  const apart = Math.min(0.7 / shown.length, (1.2 * type.size) / step);
  return {
    scale: 'linear',
    domain: [-0.5, Math.max(1, words.length) - 0.5],
    ticks,
    isTurned,
    labelHeight: isTurned
      ? widest(
          ticks.flatMap(({ lines }) => lines),
          type,
        )
      : Math.max(0, depth),
    at: ({ x, series }) =>
      (places.get(String(x)) ?? 0) + apart * (shown.indexOf(series) - (shown.length - 1) / 2),
  };
}

export function buildXAxis(figure: Figure, dots: Dot[], width: number, type: Type): XAxis {
  const { xScale, xRange, samples } = figure;
  if (xScale === 'category') return wordAxis(figure, width, type);
  // A point with no value keeps its place on the axis.
  const xs = [...samples.filter(({ y }) => y === null), ...dots].map(({ x }) => Number(x));
  const ends = dots.flatMap(({ xLow, xHigh }) => [xLow, xHigh]);
  const extent = extentWithIntervals(xs, ends, xScale === 'log');
  const axis = axisAround(xScale, extent, xRange, (0.9 * type.size) / width);

  const areApart = (ticks: readonly Tick[]): boolean =>
    ticks.slice(1).every(({ value, label }, i) => {
      const room = width * (shareOf(axis, value) - shareOf(axis, ticks[i].value));
      return room >= textWidth(label + ticks[i].label, type) / 2 + LABEL_GAP * type.size;
    });
  const values = [...new Set(xs)].sort((a, b) => a - b);
  const atSamples = !xRange && values.length <= MOST_TICKS_AT_SAMPLES ? labelled(values) : [];
  const isWhole = values.length > 1 && values.every(Number.isInteger);
  const most = Math.max(3, Math.min(10, Math.round(width / (4 * type.size))));
  const round = Array.from({ length: most }, (_, i) =>
    labelled(roundTicks(axis, most - i).filter((value) => !isWhole || Number.isInteger(value))),
  );
  const isShort = atSamples.every(({ label }) => label.length <= LONGEST_SAMPLE_LABEL);
  const choices = xs.length === 0 && !xRange ? [] : [...(isShort ? [atSamples] : []), ...round];
  const ticks = choices.find((each) => each.length > 0 && areApart(each)) ?? [];
  return {
    ...axis,
    ticks: ticks.map((tick) => ({ ...tick, lines: [tick.label] })),
    isTurned: false,
    labelHeight: LEADING * type.size,
    at: ({ x }) => Number(x),
  };
}
