import { log1p } from '../../elementary.js';
import { isCorrelated } from '../../estimates/covariances.js';
import { mapped } from '../../linear-algebra.js';
import { fractionalAmplitudes, USUAL_FRACTIONAL } from '../fractional.js';
import type { Cost } from '../power-model.js';
import { eeMbitPerJ, type Solution, STALLED } from '../solution.js';
import { SOLVERS } from '../solvers/index.js';
import { climbFromStart, maximiseRatio } from '../solvers/maximise-ratio.js';
import { Ratio } from '../solvers/ratio.js';
import { interiorStart } from './interior-start.js';
import { highestRatio } from './interior/aim.js';
import { InteriorPoint } from './interior/interior-point.js';
import { type Iterate, type Task, visit } from './interior/iterate.js';
import type { Amplitudes } from './links.js';
import { maxMinPerLink } from './max-min.js';
import { perUser } from './per-user.js';
import type { LinkProblem } from './problem.js';

/** The barrier's gap, as a share of the ratio, at the start and at the end. */
const FIRST_GAP = 0.1;
const LAST_GAP = 1e-7;
/** A simpler scheme that is better by this share stands on another hill. */
const ANOTHER_HILL = 1e-5;
/** A second climb starts this near to its allocation, and with this gap, to stay on its hill. */
const NEARBY = 1e-4;
/** A climb from max-min starts the least of these shares towards the first start that meets the QoS. */
const FAIR_SHARES = [0.01, 0.1, 0.5];
const MOST_STEPS = 500;
/** A simpler scheme meets the QoS if it is no further below, in bit/s/Hz. */
const QOS_TOLERANCE = 1e-7;
/** Up to this many users, the per-user optimum to beat is the global one. */
const FEW_USERS = 5;

/** A local optimum of the sum rate per cost, under the QoS and every AP's limit. */
export function maximiseRatioPerLink(problem: LinkProblem, cost: Cost): Solution {
  const start = interiorStart(problem);
  if (start.status !== 'feasible') return start;
  const task = { problem, aim: highestRatio(cost), targets: start.targets };
  let history: number[] = [];
  let best = climb(task, start.amplitudes, FIRST_GAP, history);
  if (!best) return STALLED;

  const fair = hasManyHills(problem) ? maxMinPerLink(problem) : undefined;
  const fairPowers = fair?.status === 'solved' ? fair.powers : undefined;
  if (fairPowers) {
    const steps: number[] = [];
    const from = FAIR_SHARES.map((share) => between(fairPowers, start.amplitudes, share)).find(
      (each) => isInside(task, each),
    );
    const other = from && climb(task, from, FIRST_GAP, steps);
    if (other && other.appraisal.value > best.appraisal.value + ANOTHER_HILL)
      [best, history] = [other, steps];
  }

  const rival = bestSimplerScheme(task, cost, fairPowers);
  if (rival && rival.appraisal.value > best.appraisal.value + ANOTHER_HILL) {
    // The feasible amplitudes are a convex set, so this is strictly inside it.
    const near = between(rival.amplitudes, start.amplitudes, NEARBY);
    if (isInside(task, near)) best = climb(task, near, NEARBY, history);
    if (!best) return STALLED;
  }
  if (rival && rival.appraisal.value > best.appraisal.value) {
    best = rival;
    history.push(eeMbitPerJ(problem, best.amplitudes));
  }
  const powers = problem.withoutBlocked(best.amplitudes);
  return { status: 'solved', powers, history, optimalityGap: null };
}

/**
 * A correlated conjugate beam points at its user whoever else is in the way, so each choice of the
 * APs that serve a user is a hill. Elsewhere a second climb gains too seldom to be worth its time.
 */
function hasManyHills({ point }: LinkProblem): boolean {
  return point.precoder === 'conjugate' && isCorrelated(point);
}

function between(from: Amplitudes, to: Amplitudes, share: number): Amplitudes {
  return mapped(from, (a, l) => a + share * (to[l] - a));
}

function isInside(task: Task, amplitudes: Amplitudes): boolean {
  return visit(task, { amplitudes, level: 0 }).slacks.every((slack) => slack > 0);
}

/** Follows the central path to its end, and adds each step's EE to `history`. */
function climb(task: Task, from: Amplitudes, gap: number, history: number[]): Iterate | undefined {
  const path = new InteriorPoint(task, { amplitudes: from, level: 0 }, gap);
  history.push(eeMbitPerJ(task.problem, from, path.current.sinrs));
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const { current } = path;
    const progress = path.step();
    if (progress === 'stuck') break;
    if (path.current !== current) {
      history.push(eeMbitPerJ(task.problem, path.current.amplitudes, path.current.sinrs));
    }
    if (progress === 'moved') continue;
    if (path.barrier.gap <= LAST_GAP) return path.current;
    path.shrinkGap();
  }
  // Where rounding spoils only the last stretch, the centre before it is near enough.
  return path.barrier.gap <= LAST_GAP ? path.current : undefined;
}

/** Of those that meet the QoS: equal power, fractional, the per-user optimum of the same aim, and `fair`. */
function bestSimplerScheme(task: Task, cost: Cost, fair?: Amplitudes): Iterate | undefined {
  const { problem } = task;
  const { perLinkExponent, perUserExponent, kappa } = USUAL_FRACTIONAL;
  const simpler = perUser(problem);
  const optimum =
    problem.links.users <= FEW_USERS
      ? maximiseRatio(simpler.problem, cost, SOLVERS.global)
      : climbFromStart(new Ratio(simpler.problem, cost), SOLVERS.newton);
  const perUserPowers = [
    simpler.problem.equalPowers,
    simpler.problem.fractionalPowers(perUserExponent, kappa),
    ...(optimum.status === 'solved' ? [optimum.powers] : []),
  ];
  const meetsQos = ({ sinrs }: Iterate): boolean =>
    problem.model.qosShortfall(problem.sinrTargets, mapped(sinrs, log1p)) <= QOS_TOLERANCE;
  return [
    problem.equalPowers,
    fractionalAmplitudes(problem, perLinkExponent),
    ...perUserPowers.map((powers) => simpler.amplitudesOf(powers)),
    ...(fair ? [fair] : []),
  ]
    .map((amplitudes) => visit(task, { amplitudes, level: 0 }))
    .filter(meetsQos)
    .sort((a, b) => b.appraisal.value - a.appraisal.value)[0];
}
