import {
  hasUserCode,
  type KernelName,
  listCalls,
  planBranches,
  type Point,
  runStages,
  type Site,
  type View,
} from '@libs/cellfree';
import type { UserFile } from '@libs/user-code';
import type { DropRange } from '../base/ranges.js';
import { keyOf, type Sweep } from '../plan/sweep.js';
import { keptDrop, type KeptDrops } from './kept.js';
import type { Ledger } from './ledger.js';
import { Tally } from '../summary/tally.js';
import type { SweptName } from '../keys/options.js';
import { valueAt } from '../plan/points.js';
import { viewPoint } from '../plan/views.js';
import { FileCalls, findFiles } from './file-caller.js';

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
  readonly files: ReadonlyMap<string, UserFile>;
  readonly timeoutSeconds: number;
}

/** It names its points by their keys, so it cannot be taken for that of others. */
export interface JobResult {
  /** For each point, a ledger of just these drops. */
  readonly parts: readonly Ledger[];
  readonly kept: readonly KeptDrops[];
}

/** The names of the user's files that these points call. */
export function listFilesCalled(points: readonly number[], { spec, plan }: Sweep): Set<string> {
  const calls = spec.schemeDigests ? points.flatMap((point) => listCalls(plan.points[point])) : [];
  return new Set(calls.map(({ file }) => file));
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
    files: findFiles(sweep.spec, listFilesCalled(points, sweep)),
    timeoutSeconds: sweep.spec.schemeTimeoutSeconds,
  };
}

function makeView(points: readonly Point[]): View {
  const varying = (Object.keys(points[0]) as SweptName[]).filter((name) =>
    points.some((point) => String(valueAt(point, name)) !== String(valueAt(points[0], name))),
  );
  return (point, stage) => viewPoint(points[point], stage, varying);
}

/** `onDrop` hears, after each drop, how many drops of points are done. */
export function solveTask(task: Task, onDrop?: (done: number) => void): JobResult {
  const { from, to, points, keys, seed, site, kernel, timeoutSeconds } = task;
  const started = performance.now();
  const tallies = points.map(
    (point) =>
      new Tally(point.users, task.rateCdf, hasUserCode(point) ? timeoutSeconds : undefined),
  );
  const calls = new FileCalls(task.files, { timeoutSeconds, checksState: true });
  const branches = planBranches(points, task.files.size > 0 ? makeView(points) : undefined);
  const kept = task.keepDrops ? keys.map((key): KeptDrops => ({ key, from, drops: [] })) : [];
  for (let drop = from; drop < to; drop++) {
    runStages(
      { key: { seed, drop }, kernel, site, callFile: calls.call },
      points,
      branches,
      (i, outcome, step) => {
        tallies[i].count(drop, outcome);
        for (const warning of step.drop.warnings) tallies[i].warn(warning);
        kept.at(i)?.drops.push(keptDrop(outcome));
      },
    );
    onDrop?.((drop + 1 - from) * points.length);
  }
  const secondsPerDrop = Number(
    ((performance.now() - started) / 1000 / (to - from)).toPrecision(3),
  );
  const parts = keys.map((key, i) => ({
    key,
    done: [{ from, to }],
    summary: tallies[i].summary(task.files.size > 0 ? calls.describe(points[i]) : undefined),
    secondsPerDrop,
  }));
  return { parts, kept };
}
