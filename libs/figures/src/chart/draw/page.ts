import type { Figure } from '../figure.js';
import { type XAxis, buildXAxis, buildYAxis } from './axes.js';
import { clearCorner, findFreeCorner, placedIn } from './corner.js';
import { type Grid, layOutGrid, MARGIN, PANEL_GAP, TICK_ROOM } from './grid.js';
import { type Box, type Legend, legendWithin, type Named } from './legend.js';
import {
  type Curve,
  curvesIn,
  type Dot,
  keyPen,
  likeStrokes,
  type Stroke,
  buildStrokes,
} from './strokes.js';
import { type Size, SIZES } from './style.js';
import { LEADING, type Type, widest, wrap } from './text.js';
import { type NumberAxis, shareOf, type Tick } from './ticks.js';

/** Lines of text. `y` is their top, and `x` their middle unless they say otherwise. */
export interface Caption {
  readonly lines: readonly string[];
  readonly x: number;
  readonly y: number;
}

export interface Panel extends Box {
  readonly title: Caption;
  readonly hasXLabels: boolean;
  readonly hasYLabels: boolean;
  readonly strokes: readonly Stroke[];
  /** What stands in it for lack of any value. */
  readonly remark: Caption;
}

/** Where everything goes, in points, so that every format is alike and has the width of a column. */
export interface Page {
  readonly width: number;
  readonly height: number;
  readonly type: Type;
  readonly x: XAxis;
  readonly y: NumberAxis & { readonly ticks: readonly Tick[] };
  readonly panels: readonly Panel[];
  readonly xTitle: Caption;
  /** It runs upwards: `x` is its left, and `y` its middle. */
  readonly yTitle: Caption;
  readonly legend: Legend;
  /** `x` is its left. */
  readonly note: Caption;
  readonly hasLines: boolean;
  readonly hasBars: boolean;
}

/** In font sizes. */
export const NOTE_SIZE = 0.88;

function namedIn(figure: Figure, curves: Curve[], font: number, withHidden: boolean): Named[] {
  return figure.series
    .map((name, series): Named => {
      const remark = figure.remarks?.[series];
      const text = remark === undefined ? name : `${name || 'All users'} (${remark})`;
      const isHidden = figure.hidden?.includes(series) ?? false;
      return { series, text, isHidden, pen: keyPen(curves, series, font) };
    })
    .filter(({ text, isHidden }) => text && figure.legend !== 'none' && (withHidden || !isHidden));
}

interface Wishes {
  /** The legend keeps the series that are hidden, so that they can be shown again. */
  readonly namesHidden?: boolean;
  /** In place of the figure's series, and of the usual height. */
  readonly named?: readonly Named[];
  readonly panelHeight?: number;
}

function layOutPanels(figure: Figure, grid: Grid, type: Type, strokes: readonly Stroke[]): Panel[] {
  const { columns, left, panelWidth: width, panelHeight: height } = grid;
  const [line, margin, gap] = [LEADING, MARGIN, PANEL_GAP].map((each) => each * type.size);
  const titles = figure.panels.map((title) => wrap(title, width, type));
  const titleHeight = Math.max(...titles.map(({ length }) => length && length * line + margin));
  const top = Math.max(margin + titleHeight, 0.7 * type.size);
  return titles.map((lines, i): Panel => {
    const x = left + (i % columns) * (width + gap);
    const y = top + Math.floor(i / columns) * (height + titleHeight + gap);
    const hasValues = figure.samples.some((sample) => sample.panel === i && sample.y !== null);
    const remark = wrap(hasValues ? '' : (figure.whenEmpty ?? ''), width - gap, type);
    return {
      ...{ x, y, width, height },
      title: { lines, x: x + width / 2, y: y - lines.length * line - margin / 2 },
      remark: { lines: remark, x: x + width / 2, y: y + (height - remark.length * line) / 2 },
      hasXLabels: i + columns >= titles.length,
      hasYLabels: i % columns === 0,
      strokes: strokes.filter(({ panel, runs }) => panel === i && runs.length > 0),
    };
  });
}

export function layOut(figure: Figure, size: Size, wishes: Wishes = {}): Page {
  const { width, font } = SIZES[size];
  const type: Type = { name: figure.font ?? 'sans', size: font };
  const all = curvesIn(figure);
  const curves = all.filter(({ series }) => !figure.hidden?.includes(series));
  const dots = curves.flatMap(({ runs }) => runs.flat());
  const named = wishes.named ?? namedIn(figure, all, font, wishes.namesHidden ?? false);

  // A legend in a corner changes the y axis, whose labels change the width of the panels.
  const gridFor = (y: NumberAxis): Grid =>
    layOutGrid(
      figure,
      size,
      type,
      dots.length > 0 || figure.yRange ? y : undefined,
      wishes.panelHeight,
    );
  let y = buildYAxis(figure, dots);
  const draft = gridFor(y);
  const corner = findFreeCorner(figure, named, draft, type);
  if (corner && (figure.yRange?.[Number(corner.isTop)] ?? null) === null)
    y = clearCorner(corner, curves, draft, buildXAxis(figure, dots, draft.panelWidth, type), y);
  const grid = gridFor(y);
  const x = buildXAxis(figure, dots, grid.panelWidth, type);
  const locate = (dot: Dot): [number, number] => [
    grid.panelWidth * shareOf(x, x.at(dot)),
    grid.panelHeight * shareOf(y, dot.y),
  ];
  const strokes = buildStrokes(curves, locate, font);
  const panels = layOutPanels(figure, grid, type, strokes);

  const [line, margin] = [LEADING * font, MARGIN * font];
  const right = panels[grid.columns - 1].x + grid.panelWidth;
  const bottom = panels[panels.length - 1].y + grid.panelHeight;
  const xTitle = {
    lines: wrap(figure.xLabel, right - grid.left, type),
    x: (grid.left + right) / 2,
    y: bottom + x.labelHeight + (TICK_ROOM + 0.1) * font,
  };
  const centred = (own: number): number => Math.min(xTitle.x - own / 2, width - margin - own);
  const underAxis = xTitle.y + xTitle.lines.length * line + 0.4 * font;
  const below = legendWithin(corner ? [] : named, width - 2 * margin, type);
  const legend = corner
    ? placedIn(corner, panels)
    : { ...below, x: centred(below.width), y: underAxis };
  const entries = legend.entries.map((entry) => {
    const own = strokes.filter(({ series }) => series === entry.series);
    return { ...entry, pen: likeStrokes(entry.pen, own) };
  });
  const noteType = { ...type, size: NOTE_SIZE * font };
  const lines = wrap(figure.notes.join(' '), width - 2 * margin, noteType);
  const note = {
    lines,
    x: centred(widest(lines, noteType)),
    y: underAxis + below.height + 0.1 * font,
  };
  return {
    width,
    height: Math.ceil(note.y + lines.length * NOTE_SIZE * line + margin / 2),
    type,
    x,
    y: { ...y, ticks: grid.yTicks },
    panels,
    xTitle,
    yTitle: { lines: grid.yTitle, x: margin, y: (panels[0].y + bottom) / 2 },
    legend: { ...legend, entries },
    note,
    hasLines: figure.xScale !== 'category',
    hasBars: figure.hasBars ?? figure.xScale === 'category',
  };
}
