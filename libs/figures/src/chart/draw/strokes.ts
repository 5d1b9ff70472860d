import type { Figure, Sample, Style } from '../figure.js';
import { NEUTRAL, type Pen, choosePen } from './style.js';

/** A sample that has a value. */
export type Dot = Sample & { readonly y: number };

/** One series in one panel. */
export interface Curve {
  readonly series: number;
  readonly panel: number;
  readonly style: Style;
  /** The stretches between its gaps. */
  readonly runs: readonly (readonly Dot[])[];
}

export interface Stroke extends Curve {
  readonly pen: Pen;
  /** For a dot whose marker lies under others, how many. */
  readonly covers: ReadonlyMap<Dot, number>;
}

/** Dots coincide if they are nearer than this many font sizes. */
const NEAR = 0.13;
/** Lines coincide if this share of their dots do. Lines of one dash hide each other sooner. */
const MOST_OF_THE_WAY = 0.7;
const PART_OF_THE_WAY = 0.4;
const MOST_COVERS = 3;

/** A longer run is cut into this many stretches, each narrower than a line. */
const STRETCHES = 500;

/** Keeps of each stretch what can be seen: its ends, its lowest and highest dots, and markers. */
function thinned(run: Dot[]): Dot[] {
  const size = Math.ceil(run.length / STRETCHES);
  if (size <= 4) return run;
  return Array.from({ length: Math.ceil(run.length / size) }).flatMap((_, i) => {
    const stretch = run.slice(i * size, (i + 1) * size);
    const byHeight = stretch.toSorted((a, b) => a.y - b.y);
    const kept = [stretch, byHeight].flatMap((dots) => [dots[0], dots[dots.length - 1]]);
    return stretch.filter((dot) => dot.marker !== 'none' || kept.includes(dot));
  });
}

function splitAtGaps(samples: readonly Sample[]): Dot[][] {
  const runs: Dot[][] = [[]];
  for (const sample of samples) {
    if (sample.y === null) runs.push([]);
    else runs[runs.length - 1].push(sample as Dot);
  }
  // Without a line, only its marker shows a dot.
  return runs
    .filter(({ length }) => length > 0)
    .map((run) =>
      run.length === 1 && run[0].marker === 'none'
        ? [{ ...run[0], marker: 'filled' }]
        : thinned(run),
    );
}

/** All curves, in the order of their series, and hidden ones too. */
export function curvesIn({ samples, panels }: Figure): Curve[] {
  const groups = new Map<number, Sample[]>();
  for (const sample of samples) {
    const key = sample.series * panels.length + sample.panel;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(sample);
  }
  return [...groups]
    .sort(([a], [b]) => a - b)
    .map(([, group]) => {
      const { series, panel, style = plainStyle(series) } = group[0];
      return { series, panel, style, runs: splitAtGaps(group) };
    });
}

function plainStyle(series: number): Style {
  return { colour: series, shape: series, dash: series };
}

/** In points. */
type Locate = (dot: Dot) => readonly [number, number];

/** The share of a line that must lie under another for it to be lost. */
function hidingShare(lower: Style, { style, pen }: Stroke): number {
  if (style.dash === lower.dash) return PART_OF_THE_WAY;
  // A solid line of another colour shows through the gaps of a dash.
  return lower.dash === 0 && style.colour !== lower.colour && pen.dash.length > 0
    ? Infinity
    : MOST_OF_THE_WAY;
}

/** A key is as wide and pale as its series is in every panel. */
export function likeStrokes(pen: Pen, strokes: readonly Stroke[]): Pen {
  const [{ lineWidth, lineOpacity } = pen] = strokes
    .map((stroke) => stroke.pen)
    .sort((a, b) => a.lineWidth - b.lineWidth);
  return { ...pen, lineWidth, lineOpacity };
}

/** Gives each curve its pen. What later curves would hide is drawn so as to show around them. */
export function buildStrokes(curves: readonly Curve[], locate: Locate, font: number): Stroke[] {
  const drawn: { stroke: Stroke; depth: number; marked: Map<Dot, readonly number[]> }[] = [];
  for (const curve of curves.toReversed()) {
    const dots = curve.runs.flat().filter(({ marker }) => marker !== 'none');
    const marked = new Map(dots.map((dot) => [dot, locate(dot)]));
    const covers = new Map<Dot, number>();
    const under = (count = 0): number => Math.min(MOST_COVERS, count + 1);
    let depth = 0;
    for (const above of drawn.filter(({ stroke }) => stroke.panel === curve.panel)) {
      let met = 0;
      for (const [dot, [x, y]] of marked) {
        const [other] =
          [...above.marked].find(([, [u, v]]) => Math.hypot(x - u, y - v) < NEAR * font) ?? [];
        if (!other) continue;
        met++;
        covers.set(dot, Math.max(covers.get(dot) ?? 0, under(above.stroke.covers.get(other))));
      }
      if (met > hidingShare(curve.style, above.stroke) * marked.size)
        depth = Math.max(depth, under(above.depth));
    }
    const stroke = { ...curve, covers, pen: choosePen(curve.style, font, depth) };
    drawn.unshift({ stroke, depth, marked });
  }
  return drawn.map(({ stroke }) => stroke);
}

/** The pen of a series in the legend: what its curves in all panels have in common. */
export function keyPen(curves: readonly Curve[], series: number, font: number): Pen {
  const styles = curves.filter((curve) => curve.series === series).map(({ style }) => style);
  const first = styles.at(0) ?? plainStyle(series);
  const common = (part: keyof Style, otherwise: number): number =>
    styles.every((style) => style[part] === first[part]) ? first[part] : otherwise;
  return choosePen(
    { colour: common('colour', NEUTRAL), shape: common('shape', 0), dash: common('dash', 0) },
    font,
  );
}
