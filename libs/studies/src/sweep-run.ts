import { packagePath } from '@libs/cellfree';
import { InputError } from '@libs/common';
import { readSaved } from '@libs/local';
import {
  toEntries,
  type ParameterName,
  type Plan,
  type PointLabel,
  readSweepFile,
  type Sources,
} from '@libs/sweep';
import { type Drops, readDrops } from './sampling.js';
import type { StudySweep, SweepRun } from './study.js';

/** A number for the whole study, or for each sweep that of the work. */
export type Size = number | 'published';

export function readStudySweep(sweep: StudySweep, size: Size): Sources {
  const { name, example, keys, dropShare = 1, publishedDrops } = sweep;
  const drops = size === 'published' ? publishedDrops : Math.ceil(size * dropShare);
  if (drops === undefined)
    throw new InputError('this work does not say how many drops it took; give --drops a number');
  return {
    ...(example && readSweepFile(packagePath('examples', example))),
    overrides: toEntries({ name, ...keys, drops }),
  };
}

export function readRun(sweep: StudySweep, plan: Plan, folder: string): SweepRun {
  const { results, rates, kept } = readSaved(folder);
  const dropsOf = (point: number): Promise<Drops> =>
    readDrops(kept(point), plan.points[point].users);
  return { sweep, folder, plan, results, rates, dropsOf };
}

/** The index of the one point that has these values. */
export function findPoint({ points }: Plan, wanted: PointLabel): number {
  const found = points.flatMap((point, index) =>
    Object.entries(wanted).every(([name, value]) => point[name as ParameterName] === value)
      ? [index]
      : [],
  );
  if (found.length === 1) return found[0];
  throw new Error(
    `a study wants one point with ${JSON.stringify(wanted)}, and has ${found.length}`,
  );
}
