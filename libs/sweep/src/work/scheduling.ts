import { guessSecondsPerDrop, type Point } from '@libs/cellfree';
import { type DropRange, gaps, union } from '../base/ranges.js';
import { goalOf, type Sweep } from '../plan/sweep.js';
import type { Job } from './job.js';
import { hasOnlyFailed, type Ledgers, missingDrops, trialEndOf } from './ledger.js';
import { ledgerOf } from './progress.js';

/** Long enough that the queue costs nothing, and short enough that little is lost with a worker. */
const JOB_SECONDS = 1;
const SHORTEST_JOB_SECONDS = 0.03;
/** With many threads, jobs are longer, so that no more than this many end in a second. */
const JOBS_PER_SECOND = 200;
/** What a queue takes for a while, as it must near the end of a sweep. */
const PEAK_JOBS_PER_SECOND = 2000;
/** Merging the results of this many points costs as much as a job's way through the queue. */
const POINTS_LIKE_A_JOB = 16;
const LONGEST_JOB_SECONDS = 300;
/** Before a group has been timed, its cost is a guess, and its jobs have this share of the time. */
const FIRST_JOB_SHARE = 0.3;
/** First jobs are shorter still if that gives every point some drops within this time. */
const ROUGH_CURVE_SECONDS = 2;
/** With `keepDrops`, bounds the size of a job's result. */
const MOST_KEPT_VALUES_PER_JOB = 200_000;

/** A group that may have work left, and its jobs that are out. */
export interface Candidate {
  readonly group: number;
  readonly issued: readonly Job[];
}

export interface Demand {
  readonly sweep: Sweep;
  /** At least those of the candidates. */
  readonly ledgers: Ledgers;
  /** How many jobs are wanted. */
  readonly jobs: number;
  readonly threads: number;
  /** The candidates are all the work that is left, so it is time to spread it over the threads. */
  readonly isLast: boolean;
  /** Only these points get jobs. By default, all. */
  readonly includes?: (point: Point) => boolean;
}

export interface PlannedJob extends Job {
  readonly expectedSeconds: number;
}

/** Points of a group that lack the same drops. */
interface Need {
  readonly points: number[];
  readonly missing: DropRange[];
}

interface OpenGroup {
  readonly group: number;
  needs: Need[];
  readonly secondsPerDrop: number;
  readonly isTimed: boolean;
  /** It has code of the user's that has yet to succeed, and may take any time. */
  readonly isOnTrial: boolean;
}

/** The next jobs, taken from the candidates in turn so that all curves settle together. */
export function planJobs(candidates: readonly Candidate[], demand: Demand): PlannedJob[] {
  let open = candidates.flatMap((candidate) => openGroup(candidate, demand) ?? []);
  const secondsLeft = open.reduce((sum, each) => sum + dropsLeft(each) * each.secondsPerDrop, 0);
  const jobs: PlannedJob[] = [];
  while (open.length > 0 && jobs.length < demand.jobs) {
    for (const each of open.slice(0, demand.jobs - jobs.length))
      jobs.push(takeJob(each, dropsPerJob(each, demand.isLast ? secondsLeft : Infinity, demand)));
    open = open.filter(({ needs }) => needs.length > 0);
  }
  return jobs;
}

function openGroup({ group, issued }: Candidate, demand: Demand): OpenGroup | undefined {
  const { sweep, ledgers, includes = (): boolean => true } = demand;
  const points = sweep.plan.groups[group].filter((point) => includes(sweep.plan.points[point]));
  const own = points.map((point) => ledgerOf(sweep, point, ledgers));
  const goals = points.map((point) => goalOf(sweep, point));
  const wanted = own.map((ledger, i) => missingDrops(ledger, goals[i]));
  const trialEnds = own.flatMap((ledger, i) =>
    wanted[i].length > 0 ? (trialEndOf(ledger, goals[i]) ?? []) : [],
  );
  const checkpoints =
    sweep.spec.precision === undefined ? [] : wanted.flatMap((each) => each.at(-1)?.to ?? []);
  // No point goes past where another may stop, so that they go on sharing their statistics.
  const later = { from: Math.min(...trialEnds, ...checkpoints), to: Infinity };
  const issuedFor = issuedRanges(issued);
  const needs = new Map<string, Need>();
  points.forEach((point, i) => {
    const missing = wanted[i].flatMap((range) => gaps(range, [...issuedFor(point), later]));
    const same = missing.map(({ from, to }) => `${from}-${to}`).join();
    if (same && !needs.get(same)?.points.push(point)) needs.set(same, { points: [point], missing });
  });
  if (needs.size === 0) return undefined;

  const timed = own.find(
    (ledger, i) => wanted[i].length > 0 && ledger.secondsPerDrop !== undefined,
  );
  const secondsPerDrop = Math.max(1e-6, timed?.secondsPerDrop ?? guessSeconds(sweep, group));
  return {
    group,
    needs: [...needs.values()],
    secondsPerDrop,
    isTimed: timed !== undefined,
    isOnTrial: own.some((ledger, i) => wanted[i].length > 0 && hasOnlyFailed(ledger, goals[i])),
  };
}

/** Gives the drops of a point that are in these jobs. Most jobs of a group have the same points. */
function issuedRanges(issued: readonly Job[]): (point: number) => DropRange[] {
  const alike = new Map<string, Job[]>();
  for (const job of issued) {
    const same = job.points.join();
    if (!alike.get(same)?.push(job)) alike.set(same, [job]);
  }
  const sets = [...alike.values()].map((jobs) => ({
    points: new Set(jobs[0].points),
    ranges: union(jobs),
  }));
  return (point) => sets.flatMap(({ points, ranges }) => (points.has(point) ? ranges : []));
}

/** A guess at the time of one drop of a group. */
export function guessSeconds({ spec: { kernel }, plan }: Sweep, group: number): number {
  const points = plan.groups[group].map((point) => plan.points[point]);
  return guessSecondsPerDrop(points, kernel === 'auto' ? 'wasm' : kernel);
}

function dropsLeft({ needs }: OpenGroup): number {
  const missing = union(needs.flatMap((need) => need.missing));
  return missing.reduce((sum, { from, to }) => sum + to - from, 0);
}

function secondsPerJob(open: OpenGroup, secondsLeft: number, { sweep, threads }: Demand): number {
  const { groups } = sweep.plan;
  const weight = Math.max(1, groups[open.group].length / POINTS_LIKE_A_JOB);
  const usual = Math.min(
    LONGEST_JOB_SECONDS,
    Math.max(JOB_SECONDS, (weight * threads) / JOBS_PER_SECOND),
  );
  const first = Math.min(FIRST_JOB_SHARE * usual, (ROUGH_CURVE_SECONDS * threads) / groups.length);
  const evenShare = secondsLeft / (2 * threads);
  // Shorter ones would wait for the queue longer than they save, whether all threads work or few.
  const queueSeconds = weight / PEAK_JOBS_PER_SECOND;
  const shortest = Math.min(threads * queueSeconds, Math.sqrt(secondsLeft * queueSeconds), usual);
  return Math.max(
    SHORTEST_JOB_SECONDS,
    shortest,
    Math.min(open.isTimed ? usual : first, evenShare),
  );
}

function dropsPerJob(open: OpenGroup, secondsLeft: number, demand: Demand): number {
  if (open.isOnTrial) return 1;
  const { spec, plan } = demand.sweep;
  const seconds = secondsPerJob(open, secondsLeft, demand);
  const size =
    spec.dropsPerJob === 'auto' ? Math.round(seconds / open.secondsPerDrop) : spec.dropsPerJob;
  const points = plan.groups[open.group];
  const keptPerDrop = spec.keepDrops ? points.length * plan.points[points[0]].users : 0;
  return Math.max(1, Math.min(size, Math.floor(MOST_KEPT_VALUES_PER_JOB / keptPerDrop)));
}

/** The lowest drops that are missing, for all points that lack them. It ends where that set changes. */
function takeJob(open: OpenGroup, size: number): PlannedJob {
  const from = Math.min(...open.needs.map(({ missing }) => missing[0].from));
  const sharing = open.needs.filter(({ missing }) => missing[0].from === from);
  const changes = open.needs.map(({ missing: [next] }) =>
    next.from === from ? next.to : next.from,
  );
  const to = Math.min(from + size, ...changes);
  for (const { missing } of sharing) {
    if (to < missing[0].to) missing[0] = { from: to, to: missing[0].to };
    else missing.shift();
  }
  open.needs = open.needs.filter(({ missing }) => missing.length > 0);
  const points = sharing.flatMap((need) => need.points).sort((a, b) => a - b);
  const expectedSeconds = (to - from) * open.secondsPerDrop;
  return { group: open.group, points, from, to, expectedSeconds };
}
