import type { FileCaller, Point } from '@libs/cellfree';
import {
  callFunction,
  checkFile,
  requireAllowed,
  type RunSettings,
  type UserFile,
} from '@libs/user-code';
import { type Shown, showPoint } from '../plan/views.js';
import type { Spec } from '../spec/spec.js';
import { listNamedFiles } from '../spec/user-files.js';

/** These files of a sweep, as this process was given them, by their names. */
export function findFiles(
  { schemeDigests = {} }: Spec,
  names: Iterable<string> = Object.keys(schemeDigests),
): Map<string, UserFile> {
  return new Map(Array.from(names, (name) => [name, requireAllowed(name, schemeDigests[name])]));
}

/** Loads each file once, so that one that cannot run is refused before any work. Gives warnings. */
export function tryFiles(spec: Spec): string[] {
  const stages = listNamedFiles(spec);
  return [...findFiles(spec)].flatMap(([name, file]) => checkFile(file, stages.get(name)));
}

export function makeFileCaller(
  files: ReadonlyMap<string, UserFile>,
  settings: RunSettings,
): FileCaller {
  const shownAt = new Map<Point, Record<string, Shown>>();
  return (name, stage, step, part) => {
    const known = shownAt.get(step.point) ?? {};
    shownAt.set(step.point, known);
    const shown = (known[stage] ??= showPoint(step.point, { stage, file: name }));
    return callFunction(files.get(name) as UserFile, { stage, step, part, ...shown }, settings);
  };
}
