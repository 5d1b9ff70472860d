import { type KernelName, type Outcome, type Point, type Site, solveDrop } from '@libs/cellfree';
import type { Plan } from '../plan/plan.js';
import type { Spec } from '../spec/spec.js';
import { type Summary, Tally } from '../summary/summary.js';
import type { DropRange } from '../summary/ranges.js';

/** Consecutive drops of one network, for some of its points. */
export interface Job extends DropRange {
  readonly network: number;
  /** Positions in the network's list of points. */
  readonly members: readonly number[];
}

/** A job with all that a thread needs to solve it. */
export interface Task {
  readonly job: Job;
  readonly points: readonly Point[];
  /** Of those points in the plan. */
  readonly indices: readonly number[];
  readonly seed: number;
  readonly site: Site;
  readonly kernel: KernelName;
  readonly keepDrops: boolean;
}

export const KEPT_FIELDS = [
  'eeMbitPerJ',
  'sumRate',
  'minRate',
  'totalPowerW',
  'radiatedPowerW',
] as const;

/** Its status, then for a solved drop the KEPT_FIELDS and each user's rate. */
export type KeptDrop = readonly [Outcome['status'], ...number[]];

/** Consecutive drops of one point, for `keepDrops`. */
export interface KeptDrops {
  readonly point: number;
  readonly from: number;
  readonly drops: KeptDrop[];
}

export interface JobResult extends Job {
  /** One for each member. */
  readonly summaries: readonly Summary[];
  readonly kept: readonly KeptDrops[];
  readonly seconds: number;
}

export function taskOf(
  { network, members, from, to }: Job,
  spec: Spec,
  plan: Plan,
  kernel: KernelName,
): Task {
  const indices = members.map((member) => plan.networks[network][member]);
  const { seed, apPositions, userPositions, keepDrops } = spec;
  const points = indices.map((index) => plan.points[index]);
  return {
    job: { network, members, from, to },
    points,
    indices,
    seed,
    site: { apPositions, userPositions },
    kernel,
    keepDrops,
  };
}

export function solveTask({
  job,
  points,
  indices,
  seed,
  site,
  kernel,
  keepDrops,
}: Task): JobResult {
  const started = performance.now();
  const tallies = points.map(() => new Tally());
  const kept = keepDrops
    ? indices.map((point): KeptDrops => ({ point, from: job.from, drops: [] }))
    : [];
  for (let drop = job.from; drop < job.to; drop++) {
    const { outcomes } = solveDrop({ key: { seed, drop }, kernel, site }, points);
    outcomes.forEach((outcome, i) => {
      tallies[i].count(drop, outcome);
      kept.at(i)?.drops.push(keptDrop(outcome));
    });
  }
  return { ...job, summaries: tallies, kept, seconds: (performance.now() - started) / 1000 };
}

function keptDrop(outcome: Outcome): KeptDrop {
  return outcome.status === 'solved'
    ? [outcome.status, ...KEPT_FIELDS.map((name) => outcome[name]), ...outcome.rates]
    : [outcome.status];
}
