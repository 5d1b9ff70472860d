import type { Figure } from '../figure.js';
import type { XAxis } from './axes.js';
import type { Grid } from './grid.js';
import { type Box, type Legend, legendWithin, type Named } from './legend.js';
import type { Curve } from './strokes.js';
import type { Type } from './text.js';
import { type NumberAxis, shareOf, valueAt } from './ticks.js';

/** A legend that is to lie in a corner of a panel. */
export interface Corner {
  readonly legend: Legend;
  readonly isTop: boolean;
  readonly isLeft: boolean;
  /** From the panel's edges to the entries. */
  readonly inset: number;
}

/** In font sizes, inside its frame and around it. */
export const LEGEND_PADDING = 0.4;
/** Of a panel's height. */
const MOST_SHARE = 0.62;

/** Nothing if the figure wants its legend elsewhere, or if it does not fit. */
export function findFreeCorner(
  figure: Figure,
  named: readonly Named[],
  grid: Grid,
  type: Type,
): Corner | undefined {
  const [side, edge] = figure.legend?.split('-') ?? [];
  if (!edge || named.length === 0) return undefined;
  const [isTop, isLeft, inset] = [side === 'top', edge === 'left', 2 * LEGEND_PADDING * type.size];
  const fitting = [1, 2, 3]
    .map((columns) => legendWithin(named, grid.panelWidth - 2 * inset - type.size, type, columns))
    .find(({ height }) => height <= MOST_SHARE * grid.panelHeight);
  const firstOfRow = isTop ? 0 : (grid.rows - 1) * grid.columns;
  const panel = Math.min(figure.panels.length - 1, firstOfRow + (isLeft ? 0 : grid.columns - 1));
  return fitting && { legend: { ...fitting, panel, isInside: true }, isTop, isLeft, inset };
}

/** Widens the y axis until no curve passes under the legend. */
export function clearCorner(
  { legend, isTop, isLeft, inset }: Corner,
  curves: readonly Curve[],
  grid: Grid,
  x: XAxis,
  y: NumberAxis,
): NumberAxis {
  const width = (legend.width + 3 * inset) / grid.panelWidth;
  const height = (legend.height + 2.3 * inset) / grid.panelHeight;
  const [from, to] = isLeft ? [0, width] : [1 - width, 1];
  let reach = 0;
  for (const run of curves.flatMap(({ panel, runs }) => (panel === legend.panel ? runs : []))) {
    const across = run.map((dot) => shareOf(x, x.at(dot)));
    const up = run.map((dot) => (isTop ? shareOf(y, dot.y) : 1 - shareOf(y, dot.y)));
    for (const [i, here] of across.entries()) {
      if (here >= from && here <= to) reach = Math.max(reach, up[i]);
      for (const edge of i > 0 ? [from, to] : []) {
        const share = (edge - across[i - 1]) / (here - across[i - 1]);
        if (share > 0 && share < 1)
          reach = Math.max(reach, up[i - 1] + share * (up[i] - up[i - 1]));
      }
    }
  }
  const span = Math.max(1, reach / (1 - height));
  const ends = isTop ? [0, span] : [1 - span, 1];
  return { ...y, domain: [valueAt(y, ends[0]), valueAt(y, ends[1])] };
}

export function placedIn({ legend, isTop, isLeft, inset }: Corner, panels: readonly Box[]): Legend {
  const { x, y, width, height } = panels[legend.panel];
  return {
    ...legend,
    x: x + (isLeft ? inset : width - inset - legend.width),
    y: y + (isTop ? inset : height - inset - legend.height),
  };
}
