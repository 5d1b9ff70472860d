import { z } from 'zod';
import { LIMITS } from '@libs/common';
import { oneOf, wholeNumber } from '@libs/http';
import { FIGURE_KEYS } from '@libs/sweep';

const MOST_OTHERS = 11;

const once = z.string({ error: 'may be given once' });
const many = z.union([z.string(), z.array(z.string())]);

export const OTHERS = z.object({
  with: many
    .refine(
      (given) => [given].flat().length <= MOST_OTHERS,
      `may name ${MOST_OTHERS} sweeps at most`,
    )
    .optional()
    .describe('Another sweep to show with this one. May repeat.'),
});

/** Only their number is checked here: `readFigure` reads them, as it does a file's and the flags. */
const FIGURE = Object.fromEntries(
  Object.entries(FIGURE_KEYS).map(([key, { description, placeholder, repeats }]) => [
    key,
    (repeats ? many : once)
      .optional()
      .describe(`${placeholder || 'true|false'}. ${description}${repeats ? ' May repeat.' : ''}`),
  ]),
);

export const PLOT = OTHERS.extend({
  ...FIGURE,
  format: oneOf(['svg', 'png', 'pdf', 'tex', 'json']),
});

const POINT = wholeNumber(0, LIMITS.points - 1, 0).describe('A row of the results, from 0');
const DROP = wholeNumber(0, LIMITS.drops - 1, 0).describe('A drop, from 0');

export const SEARCH = z.object({ point: POINT, from: DROP });
export const MAP = z.object({
  point: POINT,
  drop: DROP,
  format: oneOf(['svg', 'png', 'pdf', 'json']),
  size: oneOf(['column', 'double', 'wide']),
});
