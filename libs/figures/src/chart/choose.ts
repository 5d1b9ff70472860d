import { type FigureSettings, type Results, resultsOf, type Sweep } from '@libs/sweep';
import { InputError } from '@libs/common';
import { curvesOf } from './curves.js';
import type { DrawnSweep, Figure } from './figure.js';

import { rateCdfOf } from './rate-cdf.js';
import { settingsFor } from './section.js';
import { spaceOf } from './select/dimensions.js';
import { isCdf } from './select/settings.js';

/** The figure of one or more sweeps. `given` overrides the figure section of the first. */
export async function sweepFigure(
  sweeps: readonly DrawnSweep[],
  given: FigureSettings = {},
): Promise<Figure> {
  const space = spaceOf(sweeps);
  const settings = settingsFor(sweeps, space, given);
  return isCdf(settings) ? rateCdfOf(space, sweeps, settings) : curvesOf(space, settings);
}

/** A measure of one sweep, whatever its figure section says. */
export function curveFigure(results: Results, settings: FigureSettings = {}): Figure {
  return curvesOf(spaceOf([{ results }]), settings);
}

/** Refuses a figure section that cannot be drawn, before any drop is spent on its sweep. */
export async function checkFigure(sweep: Sweep): Promise<void> {
  if (!sweep.spec.figure) return;
  try {
    await sweepFigure([{ results: resultsOf(sweep, new Map(), 'partial') }]);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`figure: ${error.message}`, 'figure')
      : error;
  }
}
