import type { Results } from '@libs/sweep';
import { csvPieces } from './csv.js';
import { jsonPieces } from './json.js';
import { matPieces } from './mat.js';

interface ResultFormat {
  readonly type: string;
  /** The file in pieces, so that a large one is written while the rest is made. */
  readonly pieces: (results: Results) => Iterable<string | Uint8Array>;
}

/** The forms of results, the same in a folder, on standard output and over REST. */
export const RESULT_FORMATS = {
  json: { type: 'application/json; charset=utf-8', pieces: jsonPieces },
  csv: { type: 'text/csv; charset=utf-8', pieces: csvPieces },
  mat: { type: 'application/x-matlab-data', pieces: matPieces },
} satisfies Record<string, ResultFormat>;
