import type { Results } from '@libs/sweep';
import { paginate } from './pages.js';

/** A string in JSON has no line break, so no text of a user looks like these. */
const [OPENING, CLOSING] = ['\n  "points": [', '\n  ]'];

/** Together they are `JSON.stringify(results, null, 2)` and a line break. */
export function* jsonPieces(results: Results): Generator<string> {
  const [head, tail] = JSON.stringify({ ...results, points: [] }, null, 2).split(`${OPENING}]`);
  let before = head + OPENING;
  for (const points of paginate(results.points)) {
    yield (
      before + JSON.stringify({ points }, null, 2).slice(OPENING.length + 1, -CLOSING.length - 2)
    );
    before = ',';
  }
  yield `${CLOSING}${tail}\n`;
}
