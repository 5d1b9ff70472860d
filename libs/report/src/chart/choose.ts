import { plainWord, type RateSource, type Results } from '@libs/sweep';
import { type CurveChoices, curveFigure } from './curves.js';
import type { Figure } from './figure.js';
import { rateCdfFigure } from './rate-cdf.js';

/** The figure that `plot` and /plot draw for these options. */
export async function chooseFigure(
  results: Results,
  rates: RateSource,
  choices: CurveChoices,
): Promise<Figure> {
  const wantsCdf = ['ratecdf', 'cdf'].includes(plainWord(choices.y ?? ''));
  return wantsCdf ? rateCdfFigure(results, rates, choices.series) : curveFigure(results, choices);
}
