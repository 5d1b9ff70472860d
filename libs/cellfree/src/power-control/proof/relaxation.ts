import { log, log1p } from '../../elementary.js';
import { mapped } from '../../linear-algebra.js';
import type { Powers } from '../problem.js';
import { Ascent, type Objective } from '../solvers/ascent.js';
import { Polytope } from '../solvers/polytope.js';
import { chordRate } from '../solvers/rate-model.js';
import type { Ratio } from '../solvers/ratio.js';
import type { Anchor } from './bound.js';
import { type Box, feasiblePowers, levelsOf, sinrsOf } from './box.js';

/** The bound is true wherever the climb ends, so a slow one is cut short. */
const MOST_STEPS = 40;
/** A range narrower than this share has the rate's tangent for its chord. */
const NARROW = 1e-6;

/**
 * The best anchor for a box's bound: the optimum with each rate replaced by its chord in ln SINR,
 * which is a convex problem there. Users whose range starts at 0 are kept off.
 */
export function relax({ problem }: Ratio, objective: Objective, box: Box, near: Powers): Anchor {
  const [low, high] = [sinrsOf(problem, box.low), sinrsOf(problem, box.high)];
  const slopes = mapped(low, (from, k) => objective.weights[k] * chordSlope(from, high[k]));
  const inside = mapped(levelsOf(problem, near), (level, k) =>
    low[k] > 0 ? Math.max(box.low[k], Math.min(box.high[k], level)) : 0,
  );
  const powers = feasiblePowers(problem, inside) ?? box.least.slice();
  const ascent = new Ascent(problem, powers, new Polytope(problem, low, high));
  const costs = mapped(objective.costs, (cost, k) =>
    low[k] > 0 ? objective.price * cost : objective.scale / box.high[k],
  );
  ascent.climb({ ...objective, rate: chordRate(problem, slopes), price: 1, costs }, MOST_STEPS);
  return { powers, limitPrices: ascent.limitPrices() };
}

function chordSlope(from: number, to: number): number {
  if (from === 0 || to < from * (1 + NARROW)) return from / (1 + from);
  return log1p((to - from) / (1 + from)) / log(to / from);
}
