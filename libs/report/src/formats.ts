import type { Results } from '@libs/sweep';
import { resultsCsv } from './csv.js';
import { resultsMat } from './mat.js';

/** The forms of results, the same in a folder, on standard output and over REST. */
export const RESULT_FORMATS = {
  json: {
    type: 'application/json; charset=utf-8',
    write: (results: Results): string => `${JSON.stringify(results, null, 2)}\n`,
  },
  csv: { type: 'text/csv; charset=utf-8', write: resultsCsv },
  mat: { type: 'application/x-matlab-data', write: resultsMat },
};
