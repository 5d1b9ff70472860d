import { InputError, type RateSource, type Results } from '@libs/sweep';
import type { Figure, Sample } from './figure.js';
import { groupPoints, sweptAxes } from './grouping.js';

const STEPS = 200;
/** The rate that 95% of users exceed. */
const LIKELY_STEP = STEPS * 0.05;

/** The distribution of user rates of each point, with its 95%-likely rate. */
export async function rateCdfFigure(
  results: Results,
  source: RateSource,
  series?: string,
): Promise<Figure> {
  if (!results.spec.keepDrops && !results.spec.rateCdf)
    throw new InputError(
      'y rateCdf needs the rates of the users; run the sweep with rateCdf: true, or keepDrops: true',
      'y',
    );
  const { places, notes, ...groups } = groupPoints(results.points, sweptAxes(results), series);
  const samples: Sample[] = [];
  const likely = groups.series.map(() => groups.panels.map(() => '–'));
  for (const [index, place] of places.entries()) {
    const rates = place && (await source(index));
    if (!place || !rates) continue;
    for (let step = 0; step <= STEPS; step++) {
      const x = rates[step];
      samples.push({
        x,
        y: step / STEPS,
        ...place,
        marker: step === LIKELY_STEP ? 'filled' : 'none',
      });
      if (step === LIKELY_STEP) likely[place.series][place.panel] = x.toFixed(2);
    }
  }
  return {
    xLabel: 'User rate (bit/s/Hz)',
    yLabel: 'Cumulative share of users',
    xScale: 'linear',
    yDomain: [0, 1],
    series: groups.series.map((label, i) => `${label || 'All users'} (${likely[i].join(', ')})`),
    panels: groups.panels,
    samples,
    notes: [
      ...(results.state === 'completed' ? [] : ['Partial results.']),
      `Markers and brackets: the 95%-likely rate${groups.panels.length > 1 ? ', panel by panel' : ''}.`,
      ...(results.points.some(({ infeasible }) => infeasible > 0)
        ? ['Users of an infeasible drop count as 0.']
        : []),
      ...notes,
    ],
  };
}
