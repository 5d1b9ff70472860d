import { toRows } from '@libs/cellfree';
import { InputError, LIMITS } from '@libs/common';
import type { Sources } from '../input/entry.js';
import { dropSolver, resolveOnePoint } from './one-point.js';
import { type DropSolution, describeSolution } from './solution.js';

/** Drop number `drop`, from 0, exactly as a sweep computes it. */
export function replayDrop(drop: number, sources: Sources, isInteractive = false): DropSolution {
  if (!Number.isInteger(drop) || drop < 0 || drop >= LIMITS.drops) {
    throw new InputError(
      `the drop must be a whole number from 0 to ${LIMITS.drops - 1}, got ${drop}`,
    );
  }
  const { spec, point, warnings } = resolveOnePoint(sources);
  const solved = dropSolver({ spec, point }, { isInteractive })(drop);
  const { gainsDb, apPositions, userPositions } = solved.layout;
  return {
    ...describeSolution(solved, point, solved.kernel),
    warnings: [...warnings, ...solved.warnings],
    gainsDb: toRows(gainsDb, point.users),
    apPositions,
    userPositions,
  };
}
