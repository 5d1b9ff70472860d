import type { Page, Panel } from './page.js';
import type { Dot, Stroke } from './strokes.js';
import { type NumberAxis, shareOf, valueAt } from './ticks.js';

/** In the units of the axes. */
export type Path = readonly (readonly [x: number, y: number])[];

/** What one curve is made of, in any format. */
export interface Shapes {
  readonly bands: Path[];
  readonly bars: Path[];
  readonly lines: Path[];
  readonly markers: Markers[];
}

/** Those of a curve that look alike. */
export interface Markers {
  readonly at: Path;
  readonly isOpen: boolean;
  /** Above 1 where they must show around those of other curves. */
  readonly scale: number;
}

const GROWTH_PER_COVER = 0.55;

/** What lies further than this many axes outside is drawn there, where TeX can still place it. */
const FAR = 20;

function near(axis: NumberAxis, value: number): number {
  const share = axis.scale === 'log' && value <= 0 ? -Infinity : shareOf(axis, value);
  return Math.abs(share) <= FAR ? value : valueAt(axis, Math.sign(share) * FAR);
}

export function isVisible({ x, y }: Page, dot: Dot): boolean {
  const shares = [shareOf(x, x.at(dot)), shareOf(y, dot.y)];
  return shares.every((share) => share > -1e-9 && share < 1 + 1e-9);
}

/** The stretches of a run in which every dot has an interval. */
function withIntervals(run: readonly Dot[]): Dot[][] {
  const stretches: Dot[][] = [[]];
  for (const dot of run) {
    if (dot.low === undefined) stretches.push([]);
    else stretches[stretches.length - 1].push(dot);
  }
  return stretches.filter(({ length }) => length > 0);
}

export function buildShapes(page: Page, { runs, covers }: Stroke): Shapes {
  const at = (dot: Dot, y = dot.y, x = page.x.at(dot)): Path[number] => [
    near(page.x, x),
    near(page.y, y),
  ];
  const dots = runs.flat();
  const stretches = runs.flatMap(withIntervals);
  const isBand = (stretch: readonly Dot[]): boolean => !page.hasBars && stretch.length > 1;
  const marked = dots.filter((dot) => dot.marker !== 'none' && isVisible(page, dot));
  const markers = [...new Set([0, ...covers.values()])].flatMap((count) =>
    ['filled', 'open'].map((marker) => ({
      at: marked
        .filter((dot) => dot.marker === marker && (covers.get(dot) ?? 0) === count)
        .map((dot) => at(dot)),
      isOpen: marker === 'open',
      scale: 1 + GROWTH_PER_COVER * count,
    })),
  );
  return {
    bands: stretches
      .filter(isBand)
      .map((stretch) => [
        ...stretch.map((dot) => at(dot, dot.high)),
        ...stretch.map((dot) => at(dot, dot.low)).reverse(),
      ]),
    bars: [
      ...stretches
        .filter((stretch) => !isBand(stretch))
        .flat()
        .map((dot) => [at(dot, dot.low), at(dot, dot.high)]),
      ...dots
        .filter(({ xLow }) => xLow !== undefined)
        .map((dot) => [at(dot, dot.y, dot.xLow), at(dot, dot.y, dot.xHigh)]),
    ],
    lines: runs
      .filter(({ length }) => page.hasLines && length > 1)
      .map((run) => run.map((dot) => at(dot))),
    markers: markers.filter(({ at }) => at.length > 0),
  };
}

/** Many bands on one another must not drown the lines. */
export function bandOpacity({ strokes }: Panel): number {
  return strokes.length > 6 ? 0.08 : 0.17;
}
