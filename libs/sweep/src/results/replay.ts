import { solveDrop, toRows } from '@libs/cellfree';
import { InputError } from '../base/input-error.js';
import type { Sources } from '../input/entry.js';
import { LIMITS } from '../keys/limits.js';
import { localKernel } from '../spec/kernel-choice.js';
import { resolveSpec } from '../spec/resolve.js';
import { ONE_POINT, onlyPoint } from './one-point.js';
import { type DropSolution, solutionOf } from './solution.js';

/** Drop number `drop`, from 0, exactly as a sweep computes it. */
export function replayDrop(drop: number, sources: Sources): DropSolution {
  if (!Number.isInteger(drop) || drop < 0 || drop >= LIMITS.drops) {
    throw new InputError(
      `the drop must be a whole number from 0 to ${LIMITS.drops - 1}, got ${drop}`,
    );
  }
  const { spec, warnings } = resolveSpec({
    ...sources,
    defaults: { ...sources.defaults, ...ONE_POINT },
  });
  const [point, kernel] = [onlyPoint(spec), localKernel(spec.kernel)];
  const solved = solveDrop({ key: { seed: spec.seed, drop }, kernel, site: spec }, [point]);
  const { gainsDb, apPositions, userPositions } = solved.layout;
  return {
    ...solutionOf(solved, point, kernel),
    warnings,
    gainsDb: toRows(gainsDb, point.users),
    apPositions,
    userPositions,
  };
}
