import { guessSecondsPerDrop as guessSeconds, type KernelName } from '@libs/cellfree';
import type { Plan } from '../plan/plan.js';
import type { Spec } from '../spec/spec.js';
import type { Job } from './job.js';
import { currentRound, type Ledger } from './ledger.js';
import { type DropRange, gaps } from '../summary/ranges.js';

/** Long enough that the queue costs nothing, and short enough that little is lost with a worker. */
const JOB_SECONDS = 1;
const SHORTEST_JOB_SECONDS = 0.03;
/** Before a network has been timed, its cost is a guess. */
const FIRST_JOB_SECONDS = 0.3;
/** With `keepDrops`, bounds the size of a job's result. */
const MOST_KEPT_VALUES_PER_JOB = 200_000;

/** A network that may have work left, and its drops that are already in jobs. */
export interface Candidate {
  readonly network: number;
  readonly ledger: Ledger;
  readonly issued: readonly DropRange[];
}

export interface Demand {
  readonly spec: Spec;
  readonly plan: Plan;
  readonly kernel: KernelName;
  /** How many jobs are wanted. */
  readonly jobs: number;
  /** Threads to spread the last of the work over. 0 while the sweep has work beyond the candidates. */
  readonly threads: number;
}

export interface PlannedJob extends Job {
  readonly expectedSeconds: number;
}

/** The only use of this guess is to size a network's first jobs, and to rank networks by cost. */
export function guessSecondsPerDrop(plan: Plan, network: number, kernel: KernelName): number {
  return guessSeconds(
    plan.networks[network].map((index) => plan.points[index]),
    kernel,
  );
}

/** The next jobs, taken from the candidates in turn so that all curves settle together. */
export function planJobs(candidates: readonly Candidate[], demand: Demand): PlannedJob[] {
  const { spec, plan, kernel } = demand;
  let open = candidates.flatMap(({ network, ledger, issued }) => {
    const round = currentRound(ledger, spec);
    const missing = round ? gaps(round, [...round.done, ...issued]) : [];
    if (!round || missing.length === 0) return [];
    const secondsPerDrop = Math.max(
      1e-6,
      ledger.secondsPerDrop ?? guessSecondsPerDrop(plan, network, kernel),
    );
    const longest = ledger.secondsPerDrop === undefined ? FIRST_JOB_SECONDS : JOB_SECONDS;
    return [{ network, members: round.members, missing, secondsPerDrop, longest }];
  });
  let secondsLeft = 0;
  for (const { missing, secondsPerDrop } of open) {
    for (const { from, to } of missing) secondsLeft += (to - from) * secondsPerDrop;
  }
  const evenShare = Math.max(SHORTEST_JOB_SECONDS, secondsLeft / (2 * demand.threads));

  const jobs: PlannedJob[] = [];
  while (open.length > 0 && jobs.length < demand.jobs) {
    for (const { network, members, missing, secondsPerDrop, longest } of open.slice(
      0,
      demand.jobs - jobs.length,
    )) {
      const timed = Math.round(Math.min(longest, evenShare) / secondsPerDrop);
      const values = members.length * plan.points[plan.networks[network][0]].users;
      const most = spec.keepDrops ? Math.floor(MOST_KEPT_VALUES_PER_JOB / values) : Infinity;
      const size = Math.max(
        1,
        Math.min(most, spec.dropsPerJob === 'auto' ? timed : spec.dropsPerJob),
      );
      const { from, to: end } = missing[0];
      const to = Math.min(end, from + size);
      if (to < end) missing[0] = { from: to, to: end };
      else missing.shift();
      jobs.push({ network, members, from, to, expectedSeconds: (to - from) * secondsPerDrop });
    }
    open = open.filter(({ missing }) => missing.length > 0);
  }
  return jobs;
}
