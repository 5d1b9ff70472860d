import { type FileCaller, listCalls, type Point } from '@libs/cellfree';
import {
  callFunction,
  checkFile,
  endOutdatedHost,
  requireAllowed,
  type RunSettings,
  Usage,
  type UserFile,
} from '@libs/user-code';
import { type Shown, showPoint } from '../plan/views.js';
import type { Spec } from '../spec/spec.js';
import { listNamedFiles } from '../spec/user-files.js';
import { type CodeRecord, mergeCodeRecords } from '../summary/code.js';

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
  return [...findFiles(spec)].flatMap(([name, file]) => checkFile(file, stages.get(name)).warnings);
}

/** Calls the user's files for one job, and knows what they have used in it. */
export class FileCalls {
  private readonly shown = new Map<Point, Record<string, Shown>>();
  private readonly usages = new Map<string, Usage>();

  constructor(
    private readonly files: ReadonlyMap<string, UserFile>,
    private readonly settings: RunSettings,
  ) {
    for (const [name, file] of files) {
      endOutdatedHost(file);
      this.usages.set(name, new Usage());
    }
  }

  readonly call: FileCaller = (name, stage, step, part) => {
    const known = this.shown.get(step.point) ?? {};
    this.shown.set(step.point, known);
    const shown = (known[stage] ??= showPoint(step.point, { stage, file: name }));
    const call = { stage, step, part, ...shown, usage: this.usages.get(name) };
    return callFunction(this.files.get(name) as UserFile, call, this.settings);
  };

  /** Nothing for a point that calls no file. */
  describe(point: Point): CodeRecord | undefined {
    const records = listCalls(point).map(({ file }): CodeRecord => {
      const { reads, versions, options } = this.usages.get(file) as Usage;
      const named = [...reads].map(([path, digest]) => [`${file}/${path}`, digest] as const);
      return { reads: Object.fromEntries(named), versions: [...versions], options: [...options] };
    });
    return records.length > 0
      ? records.reduce(mergeCodeRecords, { versions: [], options: [] })
      : undefined;
  }
}
