import type { Figure } from '../figure.js';
import { widthForWords, wordsOf, type XAxis, xAxisOf, yAxisOf } from './axes.js';
import { type Box, type Legend, legendWithin, type Named } from './legend.js';
import { type Curve, curvesIn, type Dot, keyPen, type Stroke, strokesOf } from './strokes.js';
import { type Size, SIZES } from './style.js';
import { LEADING, type Type, widest, wrap } from './text.js';
import { labelled, type NumberAxis, roundTicks, shareOf, type Tick, valueAt } from './ticks.js';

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
export const TICK_ROOM = 0.6;
export const LEGEND_PADDING = 0.4;
const MARGIN = 0.3;
const PANEL_GAP = 1;
const MOST_LEGEND_SHARE = 0.62;

function columnsOf(figure: Figure, size: Size, type: Type): number {
  const { width, panelsAcross } = SIZES[size];
  const { length } = figure.panels;
  const forWords = Math.floor((width - 5 * type.size) / widthForWords(wordsOf(figure), type));
  const most = size === 'column' && length < 4 ? 1 : Math.max(1, Math.min(panelsAcross, forWords));
  return Math.ceil(length / Math.ceil(length / (length > 4 ? panelsAcross : most)));
}

/** Widens the y axis until no curve passes under the legend, unless its author fixed that end. */
function clearOf(
  covered: { isTop: boolean; isLeft: boolean; width: number; height: number },
  curves: readonly Curve[],
  x: XAxis,
  y: NumberAxis,
): NumberAxis {
  const [from, to] = covered.isLeft ? [0, covered.width] : [1 - covered.width, 1];
  let reach = 0;
  for (const run of curves.flatMap(({ runs }) => runs)) {
    const across = run.map((dot) => shareOf(x, x.at(dot)));
    const up = run.map((dot) => (covered.isTop ? shareOf(y, dot.y) : 1 - shareOf(y, dot.y)));
    for (const [i, u] of across.entries()) {
      if (u >= from && u <= to) reach = Math.max(reach, up[i]);
      for (const edge of i > 0 ? [from, to] : []) {
        const share = (edge - across[i - 1]) / (u - across[i - 1]);
        if (share > 0 && share < 1)
          reach = Math.max(reach, up[i - 1] + share * (up[i] - up[i - 1]));
      }
    }
  }
  const span = Math.max(1, reach / (1 - covered.height));
  const domain = covered.isTop ? [0, span] : [1 - span, 1];
  return { ...y, domain: [valueAt(y, domain[0]), valueAt(y, domain[1])] };
}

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

export function layOut(figure: Figure, size: Size, wishes: Wishes = {}): Page {
  const { width, font, height: fullHeight } = SIZES[size];
  const type: Type = { name: figure.font ?? 'sans', size: font };
  const [line, margin, gap] = [LEADING * font, MARGIN * font, PANEL_GAP * font];
  const all = curvesIn(figure);
  const curves = all.filter(({ series }) => !figure.hidden?.includes(series));
  const dots = curves.flatMap(({ runs }) => runs.flat());
  const named = wishes.named ?? namedIn(figure, all, font, wishes.namesHidden ?? false);

  const columns = columnsOf(figure, size, type);
  const rows = Math.ceil(figure.panels.length / columns);
  const panelHeight =
    wishes.panelHeight ?? Math.min(fullHeight * (rows > 1 ? 0.62 : 1), (0.8 * width) / columns);
  const yTitle = wrap(figure.yLabel, rows * panelHeight + font, type);
  const across = (axis: NumberAxis): { ticks: Tick[]; left: number; panelWidth: number } => {
    const count = Math.max(3, Math.min(6, Math.round(panelHeight / (3.2 * font))));
    const ticks = dots.length > 0 || figure.yRange ? labelled(roundTicks(axis, count)) : [];
    const labelWidth = widest(
      ticks.map(({ label }) => label),
      type,
    );
    const left = margin + yTitle.length * line + labelWidth + (TICK_ROOM + 0.3) * font;
    const room = width - left - (figure.xRange ? 1.6 : 0.7) * font;
    return { ticks, left, panelWidth: (room - (columns - 1) * gap) / columns };
  };

  let y = yAxisOf(figure, dots);
  const [side, edge] = figure.legend?.split('-') ?? [];
  const [isTop, isLeft, inset] = [side === 'top', edge === 'left', 2 * LEGEND_PADDING * font];
  const host = isTop
    ? isLeft
      ? 0
      : columns - 1
    : isLeft
      ? (rows - 1) * columns
      : figure.panels.length - 1;
  const draftWidth = across(y).panelWidth;
  const inside = [1, 2, 3]
    .map((most) => legendWithin(named, draftWidth - 2 * inset - font, type, most))
    .find(({ height }) => edge && named.length > 0 && height <= MOST_LEGEND_SHARE * panelHeight);
  if (inside && (figure.yRange?.[Number(isTop)] ?? null) === null) {
    const covered = {
      isTop,
      isLeft,
      width: (inside.width + 3 * inset) / draftWidth,
      height: (inside.height + 2.3 * inset) / panelHeight,
    };
    const own = curves.filter(({ panel }) => panel === host);
    y = clearOf(covered, own, xAxisOf(figure, dots, draftWidth, type), y);
  }
  const { ticks, left, panelWidth } = across(y);
  const x = xAxisOf(figure, dots, panelWidth, type);
  const locate = (dot: Dot): [number, number] => [
    panelWidth * shareOf(x, x.at(dot)),
    panelHeight * shareOf(y, dot.y),
  ];
  const strokes = strokesOf(curves, locate, font);

  const titles = figure.panels.map((title) => wrap(title, panelWidth, type));
  const titleHeight = Math.max(...titles.map(({ length }) => length && length * line + margin));
  const top = Math.max(margin + titleHeight, 0.7 * font);
  const panels = titles.map((lines, i): Panel => {
    const box = {
      x: left + (i % columns) * (panelWidth + gap),
      y: top + Math.floor(i / columns) * (panelHeight + titleHeight + gap),
      width: panelWidth,
      height: panelHeight,
    };
    const own = strokes.filter(({ panel, runs }) => panel === i && runs.length > 0);
    const isBare = !all.some(({ panel, runs }) => panel === i && runs.length > 0);
    const remark = wrap(isBare ? (figure.whenEmpty ?? '') : '', panelWidth - gap, type);
    const middle = box.x + panelWidth / 2;
    return {
      ...box,
      title: { lines, x: middle, y: box.y - lines.length * line - margin / 2 },
      remark: { lines: remark, x: middle, y: box.y + (panelHeight - remark.length * line) / 2 },
      hasXLabels: i + columns >= titles.length,
      hasYLabels: i % columns === 0,
      strokes: own,
    };
  });

  const [bottom, right] = [
    panels[panels.length - 1].y + panelHeight,
    panels[columns - 1].x + panelWidth,
  ];
  const xTitle = {
    lines: wrap(figure.xLabel, right - left, type),
    x: (left + right) / 2,
    y: bottom + TICK_ROOM * font + x.labelHeight + 0.1 * font,
  };
  const underAxis = xTitle.y + xTitle.lines.length * line + 0.4 * font;
  const below = legendWithin(named, width - 2 * margin, type);
  const legend = inside
    ? {
        ...inside,
        isInside: true,
        panel: host,
        x: panels[host].x + (isLeft ? inset : panelWidth - inset - inside.width),
        y: panels[host].y + (isTop ? inset : panelHeight - inset - inside.height),
      }
    : {
        ...below,
        y: underAxis,
        x: Math.min(xTitle.x - below.width / 2, width - margin - below.width),
      };
  const noteType = { ...type, size: NOTE_SIZE * font };
  const noteLines = wrap(figure.notes.join(' '), width - 2 * margin, noteType);
  const noteWidth = widest(noteLines, noteType);
  const note = {
    lines: noteLines,
    x: Math.min(xTitle.x - noteWidth / 2, width - margin - noteWidth),
    y: underAxis + (inside ? 0 : legend.height + 0.1 * font),
  };
  return {
    width,
    height: Math.ceil(note.y + noteLines.length * NOTE_SIZE * line + margin / 2),
    type,
    x,
    y: { ...y, ticks },
    panels,
    xTitle,
    yTitle: { lines: yTitle, x: margin, y: (top + bottom) / 2 },
    legend,
    note,
    hasLines: figure.xScale !== 'category',
    hasBars: figure.hasBars ?? figure.xScale === 'category',
  };
}
