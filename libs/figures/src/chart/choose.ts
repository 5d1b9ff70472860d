import { type FigureSettings, type Results, buildResults, type Sweep } from '@libs/sweep';
import { InputError } from '@libs/common';
import { buildCurves } from './curves.js';
import type { DrawnSweep, Figure } from './figure.js';

import { buildRateCdf } from './rate-cdf.js';
import { settingsFor } from './section.js';
import { buildSpace } from './select/dimensions.js';
import { isCdf } from './select/settings.js';

/** The figure of one or more sweeps. `given` overrides the figure section of the first. */
export async function sweepFigure(
  sweeps: readonly DrawnSweep[],
  given: FigureSettings = {},
): Promise<Figure> {
  const space = buildSpace(sweeps);
  const settings = settingsFor(sweeps, space, given);
  return isCdf(settings) ? buildRateCdf(space, sweeps, settings) : buildCurves(space, settings);
}

/** A measure of one sweep, whatever its figure section says. */
export function curveFigure(results: Results, settings: FigureSettings = {}): Figure {
  return buildCurves(buildSpace([{ results }]), settings);
}

/** Refuses a figure section that cannot be drawn, before any drop is spent on its sweep. */
export async function checkFigure(sweep: Sweep): Promise<void> {
  if (!sweep.spec.figure) return;
  try {
    await sweepFigure([{ results: buildResults(sweep, new Map(), 'partial') }]);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`figure: ${error.message}`, 'figure')
      : error;
  }
}
