import type { Figure } from '../figure.js';
import { widthForWords, wordsOf } from './axes.js';
import { type Size, SIZES } from './style.js';
import { LEADING, type Type, widest, wrap } from './text.js';
import { labelled, type NumberAxis, roundTicks, type Tick } from './ticks.js';

/** How the panels share the page, in points. */
export interface Grid {
  readonly columns: number;
  readonly rows: number;
  /** The room of the y axis. */
  readonly left: number;
  readonly panelWidth: number;
  readonly panelHeight: number;
  readonly yTitle: readonly string[];
  readonly yTicks: readonly Tick[];
}

/** In font sizes: around the page, between panels, and between an axis and its labels. */
export const MARGIN = 0.3;
export const PANEL_GAP = 1;
export const TICK_ROOM = 0.6;

function countColumns(figure: Figure, size: Size, type: Type): number {
  const { width, panelsAcross } = SIZES[size];
  const { length } = figure.panels;
  const forWords = Math.floor((width - 5 * type.size) / widthForWords(wordsOf(figure), type));
  const most = size === 'column' && length < 4 ? 1 : Math.max(1, Math.min(panelsAcross, forWords));
  // The rows are then filled as evenly as they can be.
  return Math.ceil(length / Math.ceil(length / (length > 4 ? panelsAcross : most)));
}

/** `y` is left out where it would have no meaning, for lack of any value. */
export function layOutGrid(
  figure: Figure,
  size: Size,
  type: Type,
  y: NumberAxis | undefined,
  fixedHeight?: number,
): Grid {
  const { width, font, height } = SIZES[size];
  const columns = countColumns(figure, size, type);
  const rows = Math.ceil(figure.panels.length / columns);
  const panelHeight =
    fixedHeight ?? Math.min(height * (rows > 1 ? 0.62 : 1), (0.8 * width) / columns);
  const yTitle = wrap(figure.yLabel, rows * panelHeight + font, type);
  const count = Math.max(3, Math.min(6, Math.round(panelHeight / (3.2 * font))));
  const yTicks = y ? labelled(roundTicks(y, count)) : [];
  const labels = yTicks.map(({ label }) => label);
  const left = widest(labels, type) + (2 * MARGIN + yTitle.length * LEADING + TICK_ROOM) * font;
  // With a range, half a label may stand beyond the end of the axis.
  const right = (figure.xRange ? 1.6 : 0.7) * font;
  const panelWidth = (width - left - right - (columns - 1) * PANEL_GAP * font) / columns;
  return { columns, rows, left, panelWidth, panelHeight, yTitle, yTicks };
}
