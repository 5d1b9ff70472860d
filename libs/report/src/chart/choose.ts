import { plainWord, type Results } from '@libs/sweep';
import { type CurveChoices, curveFigure } from './curves.js';
import type { Figure } from './figure.js';
import { type KeptSource, rateCdfFigure } from './rate-cdf.js';

/** The figure that `plot` and /plot draw for these options. */
export async function chooseFigure(
  results: Results,
  kept: KeptSource,
  choices: CurveChoices,
): Promise<Figure> {
  const wantsCdf = ['ratecdf', 'cdf'].includes(plainWord(choices.y ?? ''));
  return wantsCdf ? rateCdfFigure(results, kept, choices.series) : curveFigure(results, choices);
}
