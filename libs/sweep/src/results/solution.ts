import {
  addSleepingRows,
  type DropOutcome,
  findJudge,
  gapAdvice,
  isUplink,
  type KernelName,
  type Point,
  type Position,
  type SolvedDrop,
  toRows,
} from '@libs/cellfree';
import { isUserMeasure } from '../keys/means.js';

/** One allocation in full. What an infeasible or failed drop does not have is null. */
export interface NetworkSolution {
  readonly status: DropOutcome['status'];
  /** Why it failed, or that the user's code returned nothing. */
  readonly reason: string | null;
  readonly eeMbitPerJ: number | null;
  readonly sumRate: number | null;
  readonly totalPowerW: number | null;
  readonly radiatedPowerW: number | null;
  /** Each user's power coefficient. Null with `coefficients: per-link` and on the uplink, as are theta and gamma. */
  readonly eta: number[] | null;
  /** In bit/s/Hz. */
  readonly rates: number[] | null;
  /** M×K. */
  readonly theta: number[][] | null;
  /** K×K. */
  readonly gamma: number[][] | null;
  readonly iterations: number | null;
  /** EE in Mbit/J at the start and after each step. */
  readonly history: number[];
  readonly kernel: KernelName;
  /** Each user's pilot, from 0. */
  readonly pilots: number[];
  /** M×K: whether the AP serves the user. */
  readonly serves: boolean[][];
  /** M×K: the watts that the AP radiates for the user. Null on the uplink. */
  readonly linkPowersW: number[][] | null;
  /** The global optimum is proven to be at most 1 + this times ours. Null without a proof. */
  readonly optimalityGap: number | null;
  /** How to close a gap that is large or unknown, where there is a way. */
  readonly advice: string | null;
  /** M: whether the AP is awake. */
  readonly awake: boolean[];
  /** K: the watts that all APs radiate for the user, or that it sends on the uplink. */
  readonly userPowersW: number[] | null;
  /** The user's own, by their names. */
  readonly measures: Record<string, number>;
  readonly warnings: string[];
}

export interface DropSolution extends NetworkSolution {
  readonly gainsDb: number[][];
  readonly apPositions: readonly Position[];
  readonly userPositions: readonly Position[];
}

/** What `solve` and `drop` show of a drop that was solved for one point. */
export function describeSolution(
  { statistics, awake, pilots, association, outcomes: [outcome] }: SolvedDrop,
  point: Point,
  kernel: KernelName,
): Omit<NetworkSolution, 'warnings'> {
  const solved = outcome.status === 'solved' ? outcome : undefined;
  const perUser =
    statistics?.coefficients === 'per-user' && !isUplink(point) ? statistics : undefined;
  const rowsOf = (matrix: Float64Array): number[][] => toRows(matrix, point.users);
  const linkPowersW = solved?.linkPowersW?.();
  const measures = Object.entries(outcome.measures ?? {}).filter(([name]) => isUserMeasure(name));
  return {
    status: outcome.status,
    reason: explainStatus(outcome, point),
    eeMbitPerJ: solved?.eeMbitPerJ ?? null,
    sumRate: solved?.sumRate ?? null,
    totalPowerW: solved?.totalPowerW ?? null,
    radiatedPowerW: solved?.radiatedPowerW ?? null,
    eta: solved?.eta ? [...solved.eta] : null,
    rates: solved?.rates ? [...solved.rates] : null,
    theta: perUser ? rowsOf(addSleepingRows(perUser.theta, awake)) : null,
    gamma: perUser ? rowsOf(perUser.gamma) : null,
    iterations: solved?.iterations ?? null,
    history: solved?.history ?? [],
    kernel,
    pilots: [...pilots],
    serves: rowsOf(Float64Array.from(addSleepingRows(association.serves, awake))).map((row) =>
      row.map(Boolean),
    ),
    linkPowersW: linkPowersW ? rowsOf(linkPowersW) : null,
    optimalityGap: solved?.optimalityGap ?? null,
    advice:
      (solved?.optimalityGap === undefined ? null : gapAdvice(point, solved.optimalityGap)) ?? null,
    awake: Array.from(awake, Boolean),
    userPowersW: solved?.userPowersW ? [...solved.userPowersW()] : null,
    measures: Object.fromEntries(
      measures.map(([name, value]) => [name.replace('measures.', ''), value]),
    ),
  };
}

/** Only our own schemes prove that a drop is infeasible. A file may just lack its `return`. */
function explainStatus(outcome: DropOutcome, point: Point): string | null {
  if (outcome.status === 'failed') return outcome.reason;
  const file = findJudge(point);
  return outcome.status === 'infeasible' && file
    ? `${file} returned nothing (None or null), which counts as infeasible`
    : null;
}
