import { columnSums, mapped } from '../linear-algebra.js';
import { LinkProblem } from './per-link/problem.js';
import { describeSwamped } from './precision.js';
import type { Failed, Infeasible, ReportedProblem, Solution } from './solution.js';

/** A user this close to its QoS, in bit/s/Hz, has met it. */
export const QOS_TOLERANCE = 1e-6;
/** Rounding, or a solver's tolerance, may break a limit by this share. */
const LIMIT_TOLERANCE = 1e-6;

export interface Allocation {
  readonly status: 'solved';
  readonly eeMbitPerJ: number;
  readonly equalPowerEeMbitPerJ: number;
  /** Each user's power coefficient. Null with one for each link. */
  readonly eta: Float64Array | null;
  /** M×K: the watts that each AP radiates for each user, worked out when asked for. Not on the uplink. */
  readonly linkPowersW?: () => Float64Array;
  /** K: the watts that are radiated for each user, or by it. */
  readonly userPowersW: () => Float64Array;
  readonly rates: Float64Array;
  readonly sumRate: number;
  readonly minRate: number;
  readonly totalPowerW: number;
  readonly radiatedPowerW: number;
  readonly qosMet: boolean;
  readonly iterations: number;
  /** The global optimum is proven to be at most 1 + this times ours. Null without a proof. */
  readonly optimalityGap: number | null;
  /** EE in Mbit/J at the start and after each step. */
  readonly history: number[];
}

export type Outcome = Allocation | Infeasible | Failed;

export const failed = (reason: string): Failed => ({ status: 'failed', reason });

/** The one way from any scheme's powers to an outcome. It runs `solve` only on a sound drop. */
export function judgeSolution(problem: ReportedProblem, solve: () => Solution): Outcome {
  const isPerLink = problem instanceof LinkProblem;
  const { model, equalPowers } = problem;
  // The gain in EE, some kinds of QoS and every proof of infeasibility rest on these powers too.
  const swampedAtFirst = problem.findSwamped(equalPowers);
  if (swampedAtFirst >= 0) return failed(describeSwamped(swampedAtFirst));
  const equalNats = problem.nats(equalPowers);
  const equalPowerEeMbitPerJ = model.eeMbitPerJ(problem.radiatedW(equalPowers), equalNats);
  const unreached = isPerLink ? equalNats.findIndex((nats) => !(nats > 0)) : -1;
  if (unreached >= 0) return failed(`the precoder cannot reach user ${unreached}`);
  if (!(equalPowerEeMbitPerJ > 0 && equalPowerEeMbitPerJ < Infinity)) {
    return failed(
      'theta is not finite: the precoder cannot tell some users apart, or cannot reach them',
    );
  }
  const solution = solve();
  if (solution.status !== 'solved') return solution;
  const { powers, history, optimalityGap } = solution;
  const fault = checkPowers(problem, powers);
  if (fault) return failed(fault);

  const nats = problem.nats(powers);
  const rates = mapped(nats, (each) => model.ratePerNat * each);
  const radiatedPowerW = problem.radiatedW(powers);
  const totalPowerW = model.totalW(radiatedPowerW, nats);
  if (!(totalPowerW > 0)) return failed(`the network draws ${totalPowerW} W, so it has no EE`);
  const linkPowersW = problem.linkWatts?.bind(problem, powers);
  return {
    status: 'solved',
    eeMbitPerJ: model.eeMbitPerJ(radiatedPowerW, nats),
    equalPowerEeMbitPerJ,
    eta: problem.eta?.(powers) ?? null,
    linkPowersW,
    userPowersW: () => (linkPowersW ? columnSums(linkPowersW(), rates.length) : powers),
    rates,
    sumRate: model.sumRate(nats),
    minRate: Math.min(...rates),
    totalPowerW,
    radiatedPowerW,
    qosMet: model.qosShortfall(problem.sinrTargets, nats) <= QOS_TOLERANCE,
    iterations: history.length - 1,
    optimalityGap,
    history,
  };
}

/** Users and APs are counted from 0, as in the arrays that a scheme sees. */
function checkPowers(problem: ReportedProblem, powers: Float64Array): string | undefined {
  const bad = powers.findIndex((power) => !(power >= 0 && power < Infinity));
  if (bad >= 0) {
    return `the scheme gave ${problem.describe(powers, bad)}; a power must be finite and not negative`;
  }
  const loads = problem.loads(powers);
  const over = loads.findIndex((load) => !(load <= 1 + LIMIT_TOLERANCE));
  if (over >= 0) return `the scheme has ${problem.describeOverload(over, loads[over])}`;
  const swamped = problem.findSwamped(powers);
  return swamped < 0 ? undefined : describeSwamped(swamped);
}
