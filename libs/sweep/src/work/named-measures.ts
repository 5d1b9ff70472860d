import { didYouMean, InputError } from '@libs/common';
import { isUserMeasure } from '../keys/means.js';
import type { Sweep } from '../plan/sweep.js';
import { listUserMeasures } from '../summary/measures.js';
import { solvedDrops } from '../summary/summary.js';
import { type Job, type JobResult, listFilesCalled } from './job.js';

/**
 * A sweep may name a measure of the user's before it is known. A slip there shows in the first job
 * that calls all files, and so is refused before the long run.
 */
export function checkNamedMeasures(sweep: Sweep, job: Job, { parts }: JobResult): void {
  const { precision, precisionOf, figure, schemeDigests = {} } = sweep.spec;
  const uses = {
    precisionOf: precision && precisionOf,
    'figure.x': figure?.x,
    'figure.y': figure?.y,
  };
  const named = Object.entries(uses).filter(([, name]) => isUserMeasure(String(name)));
  if (named.length === 0 || job.from > 0) return;
  const callsAll = (points: readonly number[]): boolean =>
    listFilesCalled(points, sweep).size === Object.keys(schemeDigests).length;
  const summaries = parts.map(({ summary }) => summary);
  const isTelling = callsAll(job.points) && summaries.every((each) => solvedDrops(each) > 0);
  if (!isTelling || sweep.plan.groups.findIndex(callsAll) !== job.group) return;
  const found: string[] = listUserMeasures(summaries);
  for (const [key, name] of named) {
    if (found.includes(String(name))) continue;
    const has =
      found.length > 0
        ? `only ${found.join(', ')}${didYouMean(String(name), found)}`
        : 'no measure of your own';
    throw new InputError(`${key} is ${name}, and the first drop has ${has}`, key);
  }
}
