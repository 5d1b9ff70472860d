import { mapped } from '../linear-algebra.js';
import type { Point, PrecoderStatistics } from '../model.js';
import { PowerProblem, type Start } from './problem.js';
import { SCHEMES } from './schemes/index.js';

/** A user this close to its QoS, in bit/s/Hz, has met it. */
const QOS_TOLERANCE = 1e-6;

export interface Allocation {
  readonly status: 'solved';
  readonly eeMbitPerJ: number;
  readonly equalPowerEeMbitPerJ: number;
  readonly eta: Float64Array;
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

export type Outcome =
  | Allocation
  | { readonly status: 'infeasible' }
  | { readonly status: 'failed'; readonly reason: string };

/** Runs the point's scheme on one drop. */
export function allocate(statistics: PrecoderStatistics, point: Point, start?: Start): Outcome {
  const problem = new PowerProblem(statistics, point, start);
  const equalPowerEeMbitPerJ = problem.eeMbitPerJ(problem.equalPowers);
  if (!(equalPowerEeMbitPerJ > 0 && equalPowerEeMbitPerJ < Infinity)) {
    return {
      status: 'failed',
      reason:
        'theta is not finite: the precoder cannot tell some users apart, or cannot reach them',
    };
  }
  const solution = SCHEMES[point.scheme](problem);
  if (solution.status !== 'solved') return solution;

  const { powers, history } = solution;
  const { model } = problem;
  const nats = problem.nats(powers);
  const rates = mapped(nats, (each) => model.ratePerNat * each);
  const sumRate = model.sumRate(nats);
  return {
    status: 'solved',
    eeMbitPerJ: history[history.length - 1],
    equalPowerEeMbitPerJ,
    eta: mapped(powers, (power) => power / problem.apLimit),
    rates,
    sumRate,
    minRate: Math.min(...rates),
    totalPowerW: model.totalW(problem.radiatedW(powers), nats),
    radiatedPowerW: problem.radiatedW(powers),
    qosMet: problem.qosShortfall(powers) <= QOS_TOLERANCE,
    iterations: history.length - 1,
    optimalityGap: solution.optimalityGap,
    history,
  };
}
