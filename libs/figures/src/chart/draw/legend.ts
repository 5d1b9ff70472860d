import type { Pen } from './style.js';
import { LEADING, type Type, widest, wrap } from './text.js';

/** In points, from the top left of the page. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Named {
  readonly series: number;
  readonly text: string;
  readonly pen: Pen;
  readonly isHidden: boolean;
}

/** Its box is measured from the top left of the legend. */
export interface Entry extends Named, Box {
  readonly lines: readonly string[];
}

export interface Legend extends Box {
  readonly entries: readonly Entry[];
  readonly columns: number;
  readonly keyLength: number;
  /** The panel that it lies on, in a frame, or else under. */
  readonly panel: number;
  readonly isInside: boolean;
}

/** In font sizes. A long key shows its dash better, but a short one may save rows. */
const KEY_LENGTHS = [3, 2.15];
export const KEY_GAP = 0.35;
const COLUMN_GAP = 0.7;
const ROW_GAP = 0.14;
const MOST_COLUMNS = 6;

/** Entries row by row. Vega's own legend can neither wrap a name nor fit a given width. */
function grid(
  named: readonly Named[],
  columns: number,
  keyLength: number,
  most: number,
  type: Type,
): Legend {
  const [key, gap] = [keyLength + KEY_GAP * type.size, COLUMN_GAP * type.size];
  const texts = named.map(({ text }) => wrap(text, most - key, type));
  const widths = Array.from(
    { length: columns },
    (_, column) => key + widest(texts.filter((_, i) => i % columns === column).flat(), type),
  );
  const heights = Array.from({ length: Math.ceil(named.length / columns) }, (_, row) => {
    const lines = texts.slice(row * columns, (row + 1) * columns).map(({ length }) => length);
    return (LEADING * Math.max(1, ...lines) + ROW_GAP) * type.size;
  });
  const before = (sizes: readonly number[], index: number, between = 0): number =>
    sizes.slice(0, index).reduce((sum, size) => sum + size + between, 0);
  const entries = named.map((each, i): Entry => {
    const [column, row] = [i % columns, Math.floor(i / columns)];
    const [x, y] = [before(widths, column, gap), before(heights, row)];
    return { ...each, lines: texts[i], x, y, width: widths[column], height: heights[row] };
  });
  const [width, height] = [before(widths, columns, gap) - gap, before(heights, heights.length)];
  return { x: 0, y: 0, width, height, entries, columns, keyLength, panel: 0, isInside: false };
}

/** As few rows as fit. A row or a column of one colour is worth another row. */
export function legendWithin(
  named: readonly Named[],
  width: number,
  type: Type,
  mostColumns = MOST_COLUMNS,
): Legend {
  const ofOneColour = named.filter(({ pen }) => pen.colour === named[0].pen.colour).length;
  const cost = ({ columns }: Legend): number =>
    Math.ceil(named.length / columns) + (columns % ofOneColour === 0 ? 0 : 2.5);
  const all = KEY_LENGTHS.flatMap((key) =>
    Array.from({ length: Math.max(1, Math.min(named.length, mostColumns)) }, (_, i) =>
      grid(named, i + 1, key * type.size, width, type),
    ),
  );
  const fitting = all.filter((legend) => legend.width <= width);
  return fitting.sort((a, b) => cost(a) - cost(b)).at(0) ?? all[0];
}
