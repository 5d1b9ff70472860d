import { layoutOfGains } from '../gains/layout.js';
import { type KernelName, loadKernel } from '../kernels/index.js';
import type { Site } from '../model.js';
import type { Point } from '../power-control/index.js';
import type { DropKey } from '../random/stream.js';
import type { FileName } from '../rule-name.js';
import type { NamedArray } from './arrays.js';
import { blameFile, isMatlabFile } from './blame.js';
import type { DropOutcome } from './drop-outcome.js';
import { blankDrop, type Drop, DropFault } from './drop.js';
import { addMeasures } from './read-reply.js';
import type { Ask, Part, Reply, Step } from './stage.js';
import { fileAt, isReplaced, scopeRead, STAGE_NAMES, type StageName, STAGES } from './table.js';

/** All that one call of a user's function gives. */
export interface CallResult extends Pick<Reply, 'arrays'>, Pick<Drop, 'kept' | 'warnings'> {
  readonly records: readonly NamedArray[];
}

/** Calls the function of a stage in a user's file. A fault of this drop alone is a DropFault. */
export type FileCaller = (file: FileName, stage: StageName, step: Step, part?: Part) => CallResult;

/** Where a drop comes from. */
export interface DropSource {
  readonly key: DropKey;
  readonly kernel: KernelName;
  readonly site?: Site;
  /** M×K gains of the user's own, in place of the first two stages. */
  readonly gainsDb?: Float64Array;
  readonly callFile?: FileCaller;
}

/** One run of a stage, which these points share, and the runs that follow from its answer. */
export interface Branch {
  readonly stage: StageName;
  readonly file?: FileName;
  readonly points: readonly number[];
  readonly next: readonly Branch[];
}

/** Text that is the same for the points that may share a run of this stage, if they share all before. */
export type View = (point: number, stage: StageName) => string;

/** For points that differ only in what comes after their statistics. */
function viewAlike(points: readonly Point[]): View {
  return (point, stage) => (scopeRead(points[point], stage) === 'scheme' ? String(point) : '');
}

export function planBranches(points: readonly Point[], view = viewAlike(points)): Branch[] {
  function branch(indices: readonly number[], level: number): Branch[] {
    const stage = STAGE_NAMES.at(level);
    if (!stage) return [];
    const alike = new Map<string, number[]>();
    for (const index of indices) {
      const same = `${fileAt(points[index], stage)} ${view(index, stage)}`;
      if (!alike.get(same)?.push(index)) alike.set(same, [index]);
    }
    return [...alike.values()].flatMap((same) => {
      const [file, next] = [fileAt(points[same[0]], stage), branch(same, level + 1)];
      return (file ?? STAGES[stage].builtIn) ? { stage, file, points: same, next } : next;
    });
  }
  return branch([...points.keys()], 0);
}

function runFile(file: FileName, name: StageName, step: Step, callFile?: FileCaller): Drop {
  if (!callFile) throw new Error(`nothing here can run ${file}`);
  let { drop } = step;
  const warn = (words: string): void => {
    drop = { ...drop, warnings: [...drop.warnings, `${file}: ${words}`] };
  };
  const ask: Ask = (part) => {
    const { arrays, kept, records, warnings } = callFile(file, name, step, part);
    drop = {
      ...drop,
      kept: [...drop.kept.filter((old) => !kept.some((each) => each.name === old.name)), ...kept],
      measures: addMeasures(drop.measures, records),
      warnings: [...new Set([...drop.warnings, ...warnings])],
    };
    return { arrays, subject: `${name} returned`, isMatlab: isMatlabFile(file), warn };
  };
  const answer = STAGES[name].fromFile(step, ask);
  return { ...drop, ...STAGES[name].accept(answer, { ...step, drop }) };
}

function runStage({ stage: name, file }: Branch, step: Step, source: DropSource): Drop {
  const { drop, point } = step;
  const stage = STAGES[name];
  const isIdle = isReplaced(point, name);
  if (source.gainsDb && (name === 'positions' || name === 'gains'))
    return { ...drop, layout: layoutOfGains(source.gainsDb) };
  try {
    if (file) return runFile(file, name, step, source.callFile);
    return {
      ...drop,
      ...(isIdle ? stage.replaced?.(step) : stage.accept(stage.builtIn?.(step), step)),
    };
  } catch (error) {
    if (!(error instanceof DropFault)) throw error;
    const { message } = blameFile(error, isIdle ? point.model : file);
    return { ...drop, outcome: { status: 'failed', reason: message } };
  }
}

/** The one path from a drop to its outcomes. `onEnd` hears of each point once, in no set order. */
export function runStages(
  source: DropSource,
  points: readonly Point[],
  branches: readonly Branch[],
  onEnd: (point: number, outcome: DropOutcome, step: Step) => void,
): void {
  const { key, site } = source;
  const fading = { key, kernel: loadKernel(source.kernel) };
  function follow(before: Drop, branch: Branch): void {
    const point = points[branch.points[0]];
    const drop = runStage(branch, { drop: before, point, fading, site }, source);
    const { outcome, measures } = drop;
    if (!outcome || (branch.next.length > 0 && outcome.status !== 'failed')) {
      for (const next of branch.next) follow(drop, next);
      return;
    }
    const measured = measures && outcome.status !== 'failed' ? { ...outcome, measures } : outcome;
    for (const index of branch.points)
      onEnd(index, measured, { drop, point: points[index], fading, site });
  }
  const blank = blankDrop(key);
  for (const branch of branches) follow(blank, branch);
}

export interface SolvedDrop extends Drop {
  /** One for each point. */
  readonly outcomes: DropOutcome[];
  /** The last point's, from which its fields can be read. */
  readonly step: Step;
}

/** A drop in full, for points that share their statistics. */
export function solveDrop(source: DropSource, points: readonly Point[]): SolvedDrop {
  const outcomes: DropOutcome[] = [];
  const steps: Step[] = [];
  runStages(source, points, planBranches(points), (point, outcome, step) => {
    outcomes[point] = outcome;
    steps[0] = step;
  });
  return { ...steps[0].drop, outcomes, step: steps[0] };
}
