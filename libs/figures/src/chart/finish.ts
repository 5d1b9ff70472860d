import { InputError, show } from '@libs/common';
import type { FigureSettings } from '@libs/sweep';
import type { Figure, Sample } from './figure.js';
import type { Space } from './select/dimensions.js';
import type { Grouping } from './select/grouping.js';
import type { Naming } from './select/naming.js';

/** A figure as its data gives it, before its author's settings. */
export type Draft = Omit<Figure, 'panels' | 'hidden' | 'warnings'>;

function chooseScale<Scale extends Figure['xScale']>(
  axis: 'x' | 'y',
  own: Scale,
  settings: FigureSettings,
): Scale | 'linear' | 'log' {
  const [wanted = 'auto', range = []] = [settings[`${axis}Scale`], settings[`${axis}Range`]];
  const reachesZero = range.some((end) => end !== null && end <= 0);
  if (own === 'category') {
    if (wanted === 'auto' && range.every((end) => end === null)) return own;
    const key = wanted === 'auto' ? 'xRange' : 'xScale';
    throw new InputError(`${key} needs numbers on the x axis; use where to choose words`, key);
  }
  if (wanted === 'log' && reachesZero) {
    const key = `${axis}Range`;
    throw new InputError(`${key} must be above 0 on a log axis, got ${show(range)}`, key);
  }
  return wanted !== 'auto' ? wanted : reachesZero ? 'linear' : own;
}

/** Applies the settings that curves and distributions share. */
export function finishFigure(
  draft: Draft,
  { space, grouping, naming }: { space: Space; grouping: Grouping; naming: Naming },
  settings: FigureSettings,
): Figure {
  const xScale = chooseScale('x', draft.xScale, settings);
  const yScale = chooseScale('y', draft.yScale ?? 'linear', settings);
  const fits = ({ x, y }: Sample): boolean =>
    (xScale !== 'log' || Number(x) > 0) && (yScale !== 'log' || y === null || y > 0);
  const omissions = [
    ...(space.sweeps.every(({ state }) => state === 'completed') ? [] : ['Partial results.']),
    ...grouping.omissions,
    ...(draft.samples.every(fits) ? [] : ['A log axis leaves out values of 0 or less.']),
  ];
  const hasNote = settings.note ?? true;
  const isWhole = Object.keys(settings.where ?? {}).length === 0;
  return {
    ...draft,
    xLabel: settings.xLabel ?? draft.xLabel,
    yLabel: settings.yLabel ?? draft.yLabel,
    xScale,
    yScale,
    xRange: settings.xRange ?? draft.xRange,
    yRange: settings.yRange ?? (yScale === 'log' ? undefined : draft.yRange),
    panels: grouping.panels,
    hidden: grouping.hidden,
    samples: draft.samples.flatMap((sample) => {
      if (fits(sample)) return sample;
      return xScale === 'log' && Number(sample.x) <= 0 ? [] : { ...sample, y: null };
    }),
    size: settings.size,
    font: settings.font,
    legend: settings.legend,
    notes: hasNote ? [...omissions, ...grouping.notes, ...draft.notes] : [],
    warnings: [
      ...(hasNote ? [] : omissions.map((note) => `the figure does not say: ${note}`)),
      ...grouping.warnings,
      // A name may be meant for what a filter has left out.
      ...(isWhole ? naming.unused().map((old) => `names: nothing is called ${show(old)}`) : []),
    ],
  };
}
