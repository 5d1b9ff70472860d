import { isOwnScheme, type KernelName, type Point, type Site, solveDrop } from '@libs/cellfree';
import type { SchemeFile } from '@libs/user-code';
import { schemeFiles } from '../base/allowed-schemes.js';
import type { DropRange } from '../base/ranges.js';
import { keyOf, type Sweep } from '../plan/sweep.js';
import { keptDrop, type KeptDrops } from './kept.js';
import type { Ledger } from './ledger.js';
import { ownRunner } from './own-runner.js';
import { Tally } from '../summary/tally.js';

/** Consecutive drops of some points of one group. */
export interface Job extends DropRange {
  readonly group: number;
  readonly points: readonly number[];
}

/** A job with all that a thread needs to solve it. */
export interface Task extends DropRange {
  readonly points: readonly Point[];
  readonly keys: readonly string[];
  readonly seed: number;
  readonly site: Site;
  readonly kernel: KernelName;
  readonly keepDrops: boolean;
  readonly rateCdf: boolean;
  readonly schemes: ReadonlyMap<string, SchemeFile>;
  readonly timeoutSeconds: number;
}

/** It names its points by their keys, so it cannot be taken for that of others. */
export interface JobResult {
  /** For each point, a ledger of just these drops. */
  readonly parts: readonly Ledger[];
  readonly kept: readonly KeptDrops[];
}

/** The digests of the user's own schemes among these points, by their names. */
export function schemesOf(
  points: readonly number[],
  { spec, plan }: Sweep,
): Record<string, string> {
  const names = new Set<string>(points.map((point) => plan.points[point].scheme));
  return Object.fromEntries(
    Object.entries(spec.schemeDigests ?? {}).filter(([name]) => names.has(name)),
  );
}

export function buildTask({ points, from, to }: Job, sweep: Sweep): Task {
  const { seed, apPositions, userPositions, kernel, keepDrops, rateCdf } = sweep.spec;
  if (kernel === 'auto') throw new Error('a job needs a kernel, and the sweep has none yet');
  return {
    from,
    to,
    points: points.map((point) => sweep.plan.points[point]),
    keys: points.map((point) => keyOf(sweep, point)),
    seed,
    site: { apPositions, userPositions },
    kernel,
    keepDrops,
    rateCdf,
    schemes: schemeFiles(schemesOf(points, sweep)),
    timeoutSeconds: sweep.spec.schemeTimeoutSeconds,
  };
}

/** `onDrop` hears, after each drop, how many drops of points are done. */
export function solveTask(task: Task, onDrop?: (done: number) => void): JobResult {
  const { from, to, points, keys, seed, site, kernel, timeoutSeconds } = task;
  const started = performance.now();
  const tallies = points.map(
    ({ users, scheme }) =>
      new Tally(users, task.rateCdf, isOwnScheme(scheme) ? timeoutSeconds : undefined),
  );
  const runOwn = ownRunner(task.schemes, { timeoutSeconds });
  const kept = task.keepDrops ? keys.map((key): KeptDrops => ({ key, from, drops: [] })) : [];
  for (let drop = from; drop < to; drop++) {
    const { outcomes } = solveDrop({ key: { seed, drop }, kernel, site, runOwn }, points);
    outcomes.forEach((outcome, i) => {
      tallies[i].count(drop, outcome);
      kept.at(i)?.drops.push(keptDrop(outcome));
    });
    onDrop?.((drop + 1 - from) * points.length);
  }
  const secondsPerDrop = Number(
    ((performance.now() - started) / 1000 / (to - from)).toPrecision(3),
  );
  const parts = keys.map((key, i) => ({
    key,
    done: [{ from, to }],
    summary: tallies[i].summary(),
    secondsPerDrop,
  }));
  return { parts, kept };
}
