import {
  type Call,
  fileAt,
  isWithin,
  type Point,
  scopeRead,
  type StageName,
  STAGES,
} from '@libs/cellfree';
import { isOption, optionKey, splitOption, type SweptName } from '../keys/options.js';
import { isParameter, scopeAt } from '../keys/parameters.js';
import { findOption } from './calls.js';
import { hasEffect, valueAt } from './points.js';

/** What a user's function finds in `drop.point` and `drop.options`. */
export interface Shown {
  readonly point: Record<string, unknown>;
  readonly options: Record<string, unknown>;
}

/**
 * A parameter without effect is no part of a point's key, so a function sees null in its place:
 * what it reads cannot then differ between points that share their results.
 */
export function showPoint(
  point: Point,
  call: Call,
  names: readonly string[] = Object.keys(point),
): Shown {
  const shown: Shown = { point: {}, options: {} };
  for (const name of names) {
    if (isOption(name)) {
      const { word } = splitOption(optionKey(name));
      if (findOption(point, call, word) === name) shown.options[word] = valueAt(point, name);
    } else if (isParameter(name) && isWithin(scopeAt(point, name), STAGES[call.stage].shows)) {
      shown.point[name] = hasEffect(point, name, {}) ? point[name] : null;
    }
  }
  return shown;
}

/** Text that is the same for points that look the same to a stage, given all that varies among them. */
export function viewPoint(point: Point, stage: StageName, varying: readonly SweptName[]): string {
  const file = fileAt(point, stage);
  if (file) return JSON.stringify([stage, file, showPoint(point, { stage, file }, varying)]);
  // After a search for the awake APs, the statistics depend on all that the search has read.
  const reads = scopeRead(point, stage === 'beams' && !fileAt(point, 'awake') ? 'awake' : stage);
  return JSON.stringify(
    varying.map((name) =>
      !isOption(name) && isWithin(scopeAt(point, name), reads) ? point[name] : [],
    ),
  );
}
