// Powers and optimal LSFD weights together. A user's weights change only its own SINR, so the best
// weights for any powers are known, and each solver here takes powers and weights in turn.
import { log1p } from '../../elementary.js';
import { mapped, zeros } from '../../linear-algebra.js';
import { LOAD_TOLERANCE, sinrSystem } from '../feasibility.js';
import type { Cost } from '../power-model.js';
import type { PowerProblem, Powers } from '../problem.js';
import { eeMbitPerJ, INFEASIBLE, type Solution, solvedBy, STALLED } from '../solution.js';
import type { Solver } from '../solvers/index.js';
import { localOptimum } from '../solvers/local-optimum.js';
import { climbFromStart } from '../solvers/maximise-ratio.js';
import { Ratio } from '../solvers/ratio.js';
import { findStart } from '../solvers/start.js';
import type { Uplink } from './uplink.js';

const ROOT_TOLERANCE = 1e-12;
const MOST_SECANTS = 16;
/** Balancing ends when its bounds are this close, as a share. */
const BALANCE_TOLERANCE = 1e-9;
const MOST_BALANCING_ROUNDS = 100;
/** Climbing ends at a round that gains less than this share. */
const LEAST_GAIN = 1e-9;
const MOST_CLIMBING_ROUNDS = 2000;

/** The watts give every user `low` times its target. No powers and weights give all above `high`. */
interface Balance {
  readonly watts: Float64Array;
  readonly low: number;
  readonly high: number;
}

/** SINR over target, of the users that have one. */
function listMargins(problem: PowerProblem, powers: Powers, targets: Float64Array): Float64Array {
  return mapped(problem.sinrs(powers), (sinr, k) => sinr / targets[k]).filter(
    (_, k) => targets[k] > 0,
  );
}

/**
 * The highest multiple of the targets that a fixed receiver reaches, from powers within the limits.
 * One over the peak load is nearly linear in one over that multiple, so secants find it in a few
 * steps. Bisection takes over where a secant leaves the bounds, or is slow.
 */
function raiseTargets(
  problem: PowerProblem,
  start: Powers,
  targets: Float64Array,
  bound: number,
): [powers: Powers, low: number] {
  let low = Math.min(...listMargins(problem, start, targets)) / (1 + ROOT_TOLERANCE);
  let [high, factor, powers] = [bound, low, start];
  let last = { x: 0, y: 0 };
  for (let step = 0; low > 0; step++) {
    const scaled = mapped(targets, (target) => factor * target);
    const least = sinrSystem(problem, scaled)?.(scaled);
    const load = least ? problem.peakLoad(least) : Infinity;
    if (least && load <= 1) [low, powers] = [factor, least];
    else high = factor;
    // The load grows at least as fast as the multiple, so a full limit is as good as close bounds.
    if (!(high > low * (1 + ROOT_TOLERANCE)) || (load <= 1 && load >= 1 - ROOT_TOLERANCE)) break;
    const [x, y] = [1 / factor, 1 / load];
    const secant = 1 / (x + ((1 + ROOT_TOLERANCE / 2 - y) * (x - last.x)) / (y - last.y));
    const isUseful = least && step < MOST_SECANTS && secant > low && secant < high;
    factor = isUseful ? secant : low * Math.sqrt(high / low);
    if (least) last = { x, y };
  }
  return [powers, low];
}

/**
 * Raises the least SINR over its target, until that is `enough` or cannot be raised.
 *
 * The proof: take watts q with some user at its limit, and any others q′. The user with the least
 * q′/q has a share of at most 1, and all the rest at least that share. So its SINR under q′ is not
 * above that under q with optimal weights, and the largest margin at q bounds the least at any q′.
 */
function balance(uplink: Uplink, targets: Float64Array, enough = Infinity): Balance {
  let watts = mapped(uplink.equalPowers, (limit, k) => (targets[k] > 0 ? limit : 0));
  let [low, high] = [0, Infinity];
  for (let round = 0; round < MOST_BALANCING_ROUNDS; round++) {
    const load = Math.max(...uplink.loads(watts));
    const raised = mapped(watts, (own) => own / load);
    const problem = uplink.fixReceiver(raised);
    const start = problem.fromWatts(raised);
    high = Math.min(high, Math.max(...listMargins(problem, start, targets)));
    const [powers, reached] = raiseTargets(problem, start, targets, high);
    if (!(reached > low)) break;
    [watts, low] = [problem.toWatts(powers), reached];
    if (low >= enough || high <= low * (1 + BALANCE_TOLERANCE)) break;
  }
  return { watts, low, high };
}

/** The highest SINR that all users get at once. Its powers are watts. */
export function equaliseJointly(uplink: Uplink): Solution {
  const { watts, low, high } = balance(uplink, zeros(uplink.equalPowers.length).fill(1));
  const problem = uplink.fixReceiver(watts);
  const gap = Math.max(0, log1p(high * (1 + 2 * ROOT_TOLERANCE)) / log1p(low) - 1);
  return { ...solvedBy(problem, problem.fromWatts(watts), gap), powers: watts };
}

/** A local optimum of the sum rate per cost, under the QoS. Its powers are watts. */
export function maximiseRatioJointly(uplink: Uplink, cost: Cost, solver: Solver): Solution {
  let problem = uplink.fixReceiver();
  let step = climbFromStart(new Ratio(problem, cost), solver);
  if (step.status === 'infeasible') {
    // The weights for full power cannot meet the QoS, but others may.
    const { watts, low, high } = balance(uplink, uplink.sinrTargets, 1 + BALANCE_TOLERANCE);
    if (high < 1 - LOAD_TOLERANCE) return INFEASIBLE;
    problem = uplink.fixReceiver(watts);
    step = climbFromStart(new Ratio(problem, cost), solver);
    if (step.status === 'infeasible') {
      const isAtTheEdge = low >= 1 - 10 * BALANCE_TOLERANCE;
      return isAtTheEdge
        ? { ...solvedBy(problem, problem.fromWatts(watts)), powers: watts }
        : STALLED;
    }
  }

  const history: number[] = [];
  for (let round = 0, reached = 0; step.status === 'solved'; round++) {
    if (round === MOST_CLIMBING_ROUNDS)
      return {
        status: 'failed',
        reason: `no convergence in ${MOST_CLIMBING_ROUNDS} rounds of powers and weights`,
      };
    history.push(...step.history.slice(Math.min(round, 1)));
    const watts = problem.toWatts(step.powers);
    problem = uplink.fixReceiver(watts);
    const [ratio, powers] = [new Ratio(problem, cost), problem.fromWatts(watts)];
    const value = ratio.at(powers);
    history[history.length - 1] = eeMbitPerJ(problem, powers);
    if (
      value <= reached * (1 + LEAST_GAIN) ||
      !findStart(problem, (each) => ratio.at(each))?.hasRoom
    )
      return { status: 'solved', powers: watts, history, optimalityGap: null };
    reached = value;
    step = localOptimum(ratio, solver, powers);
  }
  return step;
}
