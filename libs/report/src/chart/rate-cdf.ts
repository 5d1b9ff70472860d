import { InputError, KEPT_FIELDS, type KeptDrops, type Results } from '@libs/sweep';
import type { Figure, Sample } from './figure.js';
import { groupPoints, sweptAxes } from './grouping.js';

/** The kept drops of the point with this index. */
export type KeptSource = (point: number) => AsyncIterable<KeptDrops> | Iterable<KeptDrops>;

const STEPS = 200;
/** The rate that 95% of users exceed. */
const LIKELY_STEP = STEPS * 0.05;

async function sortedRates(kept: ReturnType<KeptSource>, users: number): Promise<Float64Array> {
  const rates: number[] = [];
  for await (const { drops } of kept) {
    for (const [status, ...values] of drops) {
      for (let k = 0; k < users && status !== 'failed'; k++)
        rates.push(values.at(KEPT_FIELDS.length + k) ?? 0);
    }
  }
  return Float64Array.from(rates).sort();
}

/** The distribution of user rates of each point, with its 95%-likely rate. */
export async function rateCdfFigure(
  results: Results,
  kept: KeptSource,
  series?: string,
): Promise<Figure> {
  if (!results.spec.keepDrops)
    throw new InputError(
      "y rateCdf needs each drop's rates; run the sweep with keepDrops: true",
      'y',
    );
  const { places, notes, ...groups } = groupPoints(results.points, sweptAxes(results), series);
  const samples: Sample[] = [];
  const likely = groups.series.map(() => groups.panels.map(() => '–'));
  for (const [index, place] of places.entries()) {
    const rates = place ? await sortedRates(kept(index), Number(results.points[index].users)) : [];
    if (!place || rates.length === 0) continue;
    for (let step = 0; step <= STEPS; step++) {
      const x = rates[Math.max(0, Math.ceil((step * rates.length) / STEPS) - 1)];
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
