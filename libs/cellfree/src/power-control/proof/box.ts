import { dot, mapped, zeros } from '../../linear-algebra.js';
import { LOAD_TOLERANCE, sinrSystem } from '../feasibility.js';
import type { PowerProblem, Powers } from '../problem.js';

/**
 * A user's level z is the p that would give it its SINR x were it alone: x = z / (1 + γ_kk·z). The
 * least powers for given levels are a power series in them with positive coefficients, and so are
 * convex in ln z.
 */
export type Levels = Float64Array;

/** The allocations whose levels lie in a range for each user. */
export interface Box {
  readonly low: Levels;
  readonly high: Levels;
  /** The powers at `low`. No allocation in the box gives any user less. */
  readonly least: Powers;
}

/** A limit may have this share more left than rounding shows. */
const ROOM_ROUNDING = 1e-12;

/** Σ γ_ki·values_i over all i but k. */
export function fromOthers(gamma: Float64Array, values: Float64Array, k: number): number {
  const n = values.length;
  return dot(gamma, k * n, values, 0, k) + dot(gamma, k * n + k + 1, values, k + 1, n - k - 1);
}

export function levelsOf({ gamma }: PowerProblem, powers: Powers): Levels {
  return mapped(powers, (power, k) => power / (1 + fromOthers(gamma, powers, k)));
}

export function sinrsOf({ gamma, users }: PowerProblem, levels: Levels): Float64Array {
  return mapped(levels, (level, k) => level / (1 + gamma[k * users + k] * level));
}

/** The least powers for these levels, if interference and the limits allow them. */
export function feasiblePowers(problem: PowerProblem, levels: Levels): Powers | undefined {
  const sinrs = sinrsOf(problem, levels);
  const powers = sinrSystem(problem, sinrs)?.(sinrs);
  return powers && problem.peakLoad(powers) <= 1 + LOAD_TOLERANCE ? powers : undefined;
}

/** All that meets the QoS, up to the level at which a user alone fills a limit. */
export function wholeBox(problem: PowerProblem): Box | undefined {
  const { users, loadPerUnit, limit, sinrTargets } = problem;
  const least = sinrSystem(problem, sinrTargets)?.(sinrTargets);
  if (!least) return undefined;
  const busiest = zeros(users);
  for (let row = 0; row < loadPerUnit.length; row += users) {
    for (let k = 0; k < users; k++)
      if (loadPerUnit[row + k] > busiest[k]) busiest[k] = loadPerUnit[row + k];
  }
  const low = levelsOf(problem, least);
  return { low, high: mapped(low, (level, k) => Math.max(level, limit / busiest[k])), least };
}

/**
 * The part of a range that is feasible, if any: no user gets more than it can while all others stay
 * at their lower ends.
 */
export function narrowBox(problem: PowerProblem, low: Levels, high: Levels): Box | undefined {
  const sinrs = sinrsOf(problem, low);
  const solve = sinrSystem(problem, sinrs);
  if (!solve) return undefined;
  const least = solve(sinrs);
  const room = mapped(problem.loads(least), (load) => 1 - load);
  if (!room.every((share) => share >= -LOAD_TOLERANCE)) return undefined;
  const unit = zeros(problem.users);
  const narrowed = mapped(high, (most, k) => {
    const ray = solve(unit.fill(0).fill(1, k, k + 1));
    let steepest = 0;
    for (let m = 0; m < room.length; m++) {
      const left = Math.max(0, room[m]) + ROOM_ROUNDING;
      steepest = Math.max(steepest, problem.load(ray, m) / left);
    }
    const interference =
      fromOthers(problem.gamma, least, k) + fromOthers(problem.gamma, ray, k) / steepest;
    const reach = (least[k] + ray[k] / steepest) / (1 + interference);
    return Math.max(low[k], Math.min(most, reach));
  });
  return { low, high: narrowed, least };
}
