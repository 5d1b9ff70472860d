import {
  type KernelName,
  type Outcome,
  type Point,
  type Position,
  type SolvedDrop,
  toRows,
} from '@libs/cellfree';

/** One allocation in full. What an infeasible or failed drop does not have is null. */
export interface NetworkSolution {
  readonly status: Outcome['status'];
  readonly reason: string | null;
  readonly eeMbitPerJ: number | null;
  readonly sumRate: number | null;
  readonly totalPowerW: number | null;
  readonly radiatedPowerW: number | null;
  /** Each user's power coefficient. */
  readonly eta: number[] | null;
  /** In bit/s/Hz. */
  readonly rates: number[] | null;
  /** M×K. */
  readonly theta: number[][];
  /** K×K. */
  readonly gamma: number[][];
  readonly iterations: number | null;
  /** EE in Mbit/J at the start and after each step. */
  readonly history: number[];
  readonly kernel: KernelName;
  readonly warnings: string[];
}

export interface DropSolution extends NetworkSolution {
  readonly gainsDb: number[][];
  readonly apPositions: readonly Position[];
  readonly userPositions: readonly Position[];
}

/** What `solve` and `drop` show of a drop that was solved for one point. */
export function solutionOf(
  { statistics, outcomes: [outcome] }: SolvedDrop,
  point: Point,
  kernel: KernelName,
): Omit<NetworkSolution, 'warnings'> {
  const solved = outcome.status === 'solved' ? outcome : undefined;
  return {
    status: outcome.status,
    reason: outcome.status === 'failed' ? outcome.reason : null,
    eeMbitPerJ: solved?.eeMbitPerJ ?? null,
    sumRate: solved?.sumRate ?? null,
    totalPowerW: solved?.totalPowerW ?? null,
    radiatedPowerW: solved?.radiatedPowerW ?? null,
    eta: solved ? [...solved.eta] : null,
    rates: solved ? [...solved.rates] : null,
    theta: toRows(statistics.theta, point.users),
    gamma: toRows(statistics.gamma, point.users),
    iterations: solved?.iterations ?? null,
    history: solved?.history ?? [],
    kernel,
  };
}
