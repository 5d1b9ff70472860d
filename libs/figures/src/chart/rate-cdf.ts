import { InputError } from '@libs/common';
import type { FigureSettings } from '@libs/sweep';
import type { DrawnSweep, Figure, Sample } from './figure.js';
import { finishFigure } from './finish.js';
import type { Space } from './select/dimensions.js';
import { rowsWhere } from './select/filter.js';
import { groupRows } from './select/grouping.js';
import { Naming } from './select/naming.js';

/** The share of users below the rate that 95% of them exceed. */
const LIKELY = 0.05;
/** Markers at these shares tell the curves apart, in grey too. */
const MARKED = [LIKELY, 0.25, 0.5, 0.75, 0.95];
/** More than this many rates after a name would swamp the legend. */
const MOST_IN_BRACKETS = 3;

/** The distribution of user rates of each point, with its 95%-likely rate. */
export async function buildRateCdf(
  space: Space,
  sweeps: readonly DrawnSweep[],
  settings: FigureSettings,
): Promise<Figure> {
  if (!space.sweeps.every(({ spec }) => spec.keepDrops || spec.rateCdf))
    throw new InputError(
      'y rateCdf needs the rates of the users; run the sweep with rateCdf: true, or keepDrops: true',
      'y',
    );
  const naming = new Naming(settings.names);
  const rows = rowsWhere(space, settings.where);
  const grouping = groupRows(space, rows, undefined, settings, naming);
  const samples: Sample[] = [];
  const likely = grouping.series.map(() => grouping.panels.map(() => '–'));
  for (const { row, place } of grouping.placed) {
    const quantiles = (await sweeps[row.sweep].rates?.(row.index)) ?? [];
    for (const [step, x] of quantiles.entries()) {
      const y = step / (quantiles.length - 1);
      samples.push({ x, y, ...place, marker: MARKED.includes(y) ? 'filled' : 'none', row });
      if (y === LIKELY) likely[place.series][place.panel] = x.toFixed(2);
    }
  }
  // Only the note explains the brackets.
  const hasBrackets = grouping.panels.length <= MOST_IN_BRACKETS && settings.note !== false;
  const figure = finishFigure(
    {
      xLabel: 'User rate (bit/s/Hz)',
      yLabel: 'Cumulative share of users',
      xScale: 'linear',
      yRange: [0, 1],
      series: grouping.series,
      samples,
      notes: [
        `Lowest markers${hasBrackets ? ' and brackets' : ''}: the 95%-likely rate${hasBrackets && grouping.panels.length > 1 ? ', panel by panel' : ''}.`,
        ...(rows.some(({ point }) => point.infeasible > 0)
          ? ['Users of an infeasible drop count as 0.']
          : []),
      ],
    },
    { space, grouping, naming },
    settings,
  );
  return hasBrackets ? { ...figure, remarks: likely.map((each) => each.join(', ')) } : figure;
}
