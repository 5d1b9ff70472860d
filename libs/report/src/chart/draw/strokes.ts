import type { Figure, Sample, Style } from '../figure.js';
import { NEUTRAL, type Pen, penOf } from './style.js';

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

function runsOf(samples: readonly Sample[]): Dot[][] {
  const runs: Dot[][] = [[]];
  for (const sample of samples) {
    if (sample.y === null) runs.push([]);
    else runs[runs.length - 1].push(sample as Dot);
  }
  // Without a line, only its marker shows a dot.
  return runs
    .filter(({ length }) => length > 0)
    .map((run) =>
      run.length === 1 && run[0].marker === 'none' ? [{ ...run[0], marker: 'filled' }] : run,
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
      return { series, panel, style, runs: runsOf(group) };
    });
}

function plainStyle(series: number): Style {
  return { colour: series, shape: series, dash: series };
}

/** In points. */
type Locate = (dot: Dot) => readonly [number, number];

/** Gives each curve its pen. What later curves would hide is drawn so as to show around them. */
export function strokesOf(curves: readonly Curve[], locate: Locate, font: number): Stroke[] {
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
      const share =
        above.stroke.style.dash === curve.style.dash ? PART_OF_THE_WAY : MOST_OF_THE_WAY;
      if (met > share * marked.size) depth = Math.max(depth, under(above.depth));
    }
    const stroke = { ...curve, covers, pen: penOf(curve.style, font, depth) };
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
  return penOf(
    { colour: common('colour', NEUTRAL), shape: common('shape', 0), dash: common('dash', 0) },
    font,
  );
}
