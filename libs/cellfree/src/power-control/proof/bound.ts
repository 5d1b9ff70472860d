import { log, log1p } from '../../elementary.js';
import { dot, mapped, zeros } from '../../linear-algebra.js';
import { sinrSystem, transposed } from '../feasibility.js';
import { sumOf } from '../power-model.js';
import type { PowerProblem, Powers } from '../problem.js';
import type { Ratio } from '../solvers/ratio.js';
import { type Box, fromOthers, type Levels, levelsOf, sinrsOf } from './box.js';

/** A bound is raised by this share of the terms that cancel in it. */
const ROUNDING = 1e-13;
const MOST_NEWTON_STEPS = 200;

/** Where the Lagrangian is expanded. Any choice gives a true bound, and an optimum a tight one. */
export interface Anchor {
  readonly powers: Powers;
  readonly limitPrices: Float64Array;
}

export interface Bound {
  /** No feasible allocation in the box has a higher ratio. */
  readonly ratio: number;
  /** What each user's range adds to it, in nats. */
  readonly slacks: Float64Array;
}

/** weight·ln(1 + SINR) − price·z − harm·ln(z / anchor): one user's part of the bound, at level z. */
interface Term {
  readonly weight: number;
  readonly price: number;
  readonly harm: number;
  readonly anchor: number;
  /** γ_kk. */
  readonly own: number;
}

/**
 * Bounds nats − λ·cost in a box by its Lagrangian. At the prices w = λ·c + θᵀμ, the powers cost
 * w·z + H, where H, the cost of interference, is convex in ln z. With its tangent in its place, the
 * Lagrangian is a sum of functions of one level each, whose maxima are exact.
 */
export function boundRatio(ratio: Ratio, lambda: number, box: Box, anchor: Anchor): Bound {
  const { problem, cost } = ratio;
  const { users, gamma } = problem;
  const prices = powerPrices(ratio, lambda, anchor.limitPrices);
  // ln z has no tangent that reaches down to 0. Such a user is taken as off, and pays for the
  // interference that it would cause and meet at the least.
  const levels = mapped(levelsOf(problem, anchor.powers), (z, k) => (box.low[k] > 0 ? z : 0));
  const tangent = interferenceCost(problem, levels, prices);
  const atLeast = box.low.includes(0) ? interferenceCost(problem, box.low, prices) : tangent;
  const slacks = zeros(users);
  if (!tangent || !atLeast) return { ratio: Infinity, slacks };

  const limits = sumOf(anchor.limitPrices);
  let excess = limits - lambda * cost.fixed - tangent.total;
  let magnitude = limits + lambda * cost.fixed + tangent.total;
  for (let k = 0; k < users; k++) {
    const term = {
      weight: 1 - lambda * cost.perNat[k],
      price: prices[k] + (levels[k] > 0 ? 0 : atLeast.slopes[k]),
      harm: levels[k] * tangent.slopes[k],
      anchor: levels[k],
      own: gamma[k * users + k],
    };
    const most = highest(term, box.low[k], box.high[k]);
    slacks[k] = most - valueOf(term, levels[k]);
    excess += most;
    magnitude += Math.abs(most);
  }
  const bound = lambda + Math.max(0, excess + ROUNDING * magnitude) / ratio.costAt(box.least);
  return { ratio: Number.isNaN(bound) ? Infinity : bound, slacks };
}

function powerPrices(ratio: Ratio, lambda: number, limitPrices: Float64Array): Float64Array {
  const { users, loadPerUnit, limit } = ratio.problem;
  const prices = mapped(ratio.perUnit, (watts) => lambda * watts);
  for (let m = 0; m < limitPrices.length; m++) {
    if (limitPrices[m] === 0) continue;
    for (let k = 0; k < users; k++)
      prices[k] += (limitPrices[m] * loadPerUnit[m * users + k]) / limit;
  }
  return prices;
}

/** H = w·(p − z) and its derivatives by z, from the least powers and those of the transposed problem. */
function interferenceCost(
  problem: PowerProblem,
  levels: Levels,
  prices: Float64Array,
): { total: number; slopes: Float64Array } | undefined {
  if (!problem.hasInterference) return { total: 0, slopes: zeros(problem.users) };
  const sinrs = sinrsOf(problem, levels);
  const dual = transposed(problem);
  const least = sinrSystem(problem, sinrs)?.(sinrs);
  const dualLeast = sinrSystem(dual, sinrs)?.(mapped(sinrs, (sinr, k) => sinr * prices[k]));
  if (!least || !dualLeast) return undefined;
  const met = mapped(levels, (_, k) => fromOthers(problem.gamma, least, k));
  const spent = mapped(levels, (level, k) => prices[k] * level);
  return {
    total: dot(spent, 0, met, 0, met.length),
    slopes: mapped(
      met,
      (own, k) => own * prices[k] + (1 + own) * fromOthers(dual.gamma, dualLeast, k),
    ),
  };
}

function valueOf({ weight, price, harm, anchor, own }: Term, z: number): number {
  return weight * log1p(z / (1 + own * z)) - price * z - (harm > 0 ? harm * log(z / anchor) : 0);
}

/**
 * A term's slope has the sign of weight·z − (price·z + harm)(1 + γ·z)(1 + z + γ·z), a cubic that is
 * concave for z ≥ 0. So the term is highest at an end of the range or at that cubic's largest root,
 * which Newton's method approaches from above.
 */
function highest(term: Term, low: number, high: number): number {
  const { weight, price, harm, own } = term;
  let z = price > 0 ? Math.max(low, Math.min(high, weight / price)) : high;
  for (let steps = 0; z > low; steps++) {
    if (steps === MOST_NEWTON_STEPS) return Infinity;
    const spent = price * z + harm;
    const noise = 1 + own * z;
    const total = noise + z;
    const cubic = weight * z - spent * noise * total;
    const slope = weight - price * noise * total - spent * (own * total + (1 + own) * noise);
    const next = z - cubic / slope;
    if (!(cubic < 0 && next < z)) break;
    z = Math.max(low, next);
  }
  return Math.max(valueOf(term, low), valueOf(term, z));
}
