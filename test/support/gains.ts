import { type Outcome, type Point, type SolvedDrop, solveDrop } from '@libs/cellfree';
import { pointOf } from './points.js';

/** One point on given gains in dB, with a row for each AP. */
export function solveOn(
  gainsDb: number[][],
  values: object,
): SolvedDrop & { point: Point; outcome: Outcome } {
  const point = pointOf({ ...values, aps: gainsDb.length, users: gainsDb[0].length });
  const source = { key: { seed: 1, drop: 0 }, gainsDb: Float64Array.from(gainsDb.flat()) };
  const solved = solveDrop({ ...source, kernel: 'wasm' }, [point]);
  return { ...solved, point, outcome: solved.outcomes[0] };
}
