/** The public library. What is exported here keeps working in later releases; nothing else does. */
import type { FileName, KernelName, Point, Position, UserMeasureName } from '@libs/cellfree';
import { InputError, show } from '@libs/common';
import { memoryStore, readSaved, runInFolder, runLocally, type RunOptions } from '@libs/local';
import {
  buildResults,
  type DropSolution as AnyDropSolution,
  type FigureSettings,
  listCaveats,
  localKernel,
  makeSweep,
  type MeanName,
  type NetworkSolution as AnySolution,
  planSweep,
  planWarnings,
  replayDrop,
  resolveSpec,
  type Results,
  solveGains,
  type Sources,
  toEntries,
  tryFiles,
  withUserFiles,
} from '@libs/sweep';

export { resultsCsv } from '@libs/formats';
export type {
  AwakeDrop,
  BeamsDrop,
  Candidate,
  ClustersDrop,
  Complex,
  Drop,
  Evaluation,
  GainsDrop,
  LinkDrop,
  MeasureDrop,
  PilotsDrop,
  PositionsDrop,
  Powers,
  UserDrop,
} from '@libs/user-code';
export { InputError } from '@libs/common';
export type { Progress, ResultPoint, Results } from '@libs/sweep';

/** A number, or text with its unit such as `'200 mW'`. */
type Amount = number | `${number}${string}`;

/** An inclusive range. */
export interface Range {
  readonly from: Amount;
  readonly to: Amount;
  readonly step?: Amount;
  /** In place of `step`. */
  readonly count?: number;
  readonly scale?: 'linear' | 'log';
}

type ValueOf<Name extends keyof Point> = Exclude<Point[Name], null | readonly number[]>;
type One<Name extends keyof Point> =
  ValueOf<Name> | (number extends ValueOf<Name> ? Amount : never);
type Many<Name extends keyof Point> =
  | One<Name>
  | readonly One<Name>[]
  | (number extends ValueOf<Name> ? Range | `${string}space(${string})` : never);

type Option = number | string | boolean;
/** For all files, or under the name of one. */
type ByFile<Value> = Readonly<Record<string, Value | Readonly<Record<string, Value>>>>;
type Swept = keyof Point | `options.${string}`;

interface Common {
  readonly schemeTimeoutSeconds?: number;
  /** A file whose `measure` runs at every point. */
  readonly measures?: FileName;
  readonly seed?: number;
  readonly kernel?: KernelName | 'auto';
  readonly qosPerUser?: readonly number[];
  readonly apPositions?: readonly Position[];
  readonly userPositions?: readonly Position[];
}

/** One point. `csi` defaults to `imperfect` and `scheme` to `max-ee`. */
export type PointOptions = Common & { readonly [Name in keyof Point]?: One<Name> } & {
  readonly options?: ByFile<Option>;
};

/** The keys of a sweep file. */
export type Sweep = Common & { readonly [Name in keyof Point]?: Many<Name> } & {
  readonly name?: string;
  readonly drops?: number;
  readonly precision?: number;
  readonly precisionOf?: MeanName | UserMeasureName;
  readonly together?: readonly Swept[] | readonly (readonly Swept[])[];
  readonly options?: ByFile<Option | readonly Option[] | Range>;
  readonly keepDrops?: boolean;
  readonly rateCdf?: boolean;
  readonly figure?: FigureSettings;
  readonly dropsPerJob?: number | 'auto';
};

/** Options that give, or may give, a coefficient for each link, or the uplink: there is no theta or gamma. */
type PerLink = PointOptions &
  (
    | { readonly coefficients: 'per-link' }
    | { readonly precoder: 'l-mmse' | 'lp-mmse' }
    | { readonly processing: 'local' }
    | { readonly link: 'uplink' }
  );

/** With a coefficient for each user. Under `per-link`, `theta` and `gamma` are null. */
export interface NetworkSolution extends AnySolution {
  readonly theta: number[][];
  readonly gamma: number[][];
}

export type DropSolution = AnyDropSolution & NetworkSolution;

type Gains = readonly (readonly number[])[];

export interface SweepOptions extends RunOptions {
  /** A result folder to write, or to continue. Without one, nothing is saved. */
  readonly out?: string;
  /** Replace the results in `out` if they cannot be continued. */
  readonly force?: boolean;
  /** Reuse none of the points that `out` has. */
  readonly fresh?: boolean;
  /** By default, `process.emitWarning`. */
  readonly onWarning?: (message: string) => void;
}

/** The path of a user's file is relative to the working folder. */
function readSources(sweep: object): Sources {
  return withUserFiles({ entries: toEntries(sweep) });
}

/** Power control for one network, from its gains in dB: a row for each AP, a column for each user. */
export function solveNetwork(gainsDb: Gains, options: PerLink): AnySolution;
export function solveNetwork(gainsDb: Gains, options?: PointOptions): NetworkSolution;
export function solveNetwork(gainsDb: Gains, options: PointOptions = {}): AnySolution {
  return solveGains(gainsDb, readSources(options));
}

/** Drop number `drop`, from 0, exactly as a sweep computes it. */
export function solveDrop(drop: number, options: PerLink): AnyDropSolution;
export function solveDrop(drop: number, options?: PointOptions): DropSolution;
export function solveDrop(drop: number, options: PointOptions = {}): AnyDropSolution {
  return replayDrop(drop, readSources(options));
}

/** Runs a sweep on this machine's threads. After an abort, the results have the state `partial`. */
export async function runSweep(sweep: Sweep, options: SweepOptions = {}): Promise<Results> {
  const {
    out,
    fresh,
    force,
    signal,
    onProgress,
    threads = 1,
    onWarning = (message: string): void => process.emitWarning(message),
  } = options;
  if (!Number.isInteger(threads) || threads < 1)
    throw new InputError(`threads must be a whole number from 1, got ${show(threads)}`);
  const { spec: wanted, warnings } = resolveSpec(readSources(sweep));
  const plan = planSweep(wanted);
  for (const warning of [...warnings, ...planWarnings(wanted, plan)]) onWarning(warning);
  const run = { threads: options.threads, signal, onProgress, onWarning };
  if (out !== undefined)
    return (await runInFolder(out, { spec: wanted, plan, fresh }, { ...run, force })).results;
  if (wanted.keepDrops)
    throw new InputError(
      'keepDrops needs a folder to keep them in; give the option out',
      'keepDrops',
    );

  tryFiles(wanted).forEach((each) => onWarning(each));
  const local = makeSweep({ spec: { ...wanted, kernel: localKernel(wanted.kernel) } }, plan);
  const store = memoryStore();
  const isComplete = await runLocally(local, store, run);
  for (const caveat of listCaveats(local, store.ledgers)) onWarning(caveat);
  return buildResults(local, store.ledgers, isComplete ? 'completed' : 'partial');
}

/** The results in a folder that a run wrote, or is still writing. */
export function readResults(folder: string): Results {
  return readSaved(folder).results;
}
