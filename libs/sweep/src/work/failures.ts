import { isAbsolute, relative } from 'node:path';
import { findAllowed } from '@libs/user-code';
import { isOption, type SweptName } from '../keys/options.js';
import { PARAMETERS } from '../keys/parameters.js';
import { hasEffect, labelOf, type PointLabel, valueAt } from '../plan/points.js';
import { pointsWithKey, type Sweep } from '../plan/sweep.js';
import { type Spec, sweptNames } from '../spec/spec.js';
import type { Failure } from '../summary/summary.js';
import type { Ledger } from './ledger.js';

export interface FailureReport extends Pick<Failure, 'drop' | 'reason'> {
  /** `drop`: the numerics gave up on one. `job`: a worker could not finish drops from this one on. */
  readonly kind: 'drop' | 'job';
  readonly point: PointLabel;
  readonly replay: string;
}

const LONGEST_SITE_SHOWN = 600;

/** As one word of a shell, whatever it holds. */
function quoted(word: string): string {
  return /^[\w.,=+/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Text goes in a list of one, so that a comma in it separates nothing. */
function assignment(name: string, value: unknown): string {
  const isPlain = typeof value !== 'string' || /^[\w./-]+$/.test(value);
  return `${name}=${isPlain ? String(value) : JSON.stringify([value])}`;
}

/** Where this process found a file. A server knows only its name. */
function pathOf(name: string, { schemeDigests = {} }: Spec): string {
  const path = relative('.', findAllowed(name, schemeDigests[name])?.path ?? name);
  return path.startsWith('.') || isAbsolute(path) ? path : `./${path}`;
}

function replayCommand({ spec, plan }: Sweep, index: number, drop: number): string {
  const point = plan.points[index];
  const differs = sweptNames(spec).filter((name) =>
    isOption(name)
      ? hasEffect(point, name, spec)
      : spec[name] && spec[name].join() !== PARAMETERS[name].default?.join(),
  );
  const assign = (name: string, value: unknown): string => {
    const isFile = !isOption(name) && Object.hasOwn(spec.schemeDigests ?? {}, String(value));
    return assignment(name, isFile ? pathOf(String(value), spec) : value);
  };
  const setsOf = (names: readonly SweptName[]): string[] => [
    ...[...new Set<SweptName>([...names, 'csi', 'scheme'])].map((name) =>
      assign(name, valueAt(point, name)),
    ),
    ...(spec.measures ? [assign('measures', spec.measures)] : []),
    ...(spec.qosPerUser ? [`qosPerUser=${spec.qosPerUser.join(',')}`] : []),
    `seed=${spec.seed}`,
    `kernel=${spec.kernel}`,
  ];
  const site = (['apPositions', 'userPositions'] as const).flatMap((key) =>
    spec[key] ? `${key}=${JSON.stringify(spec[key])}` : [],
  );
  const command = (file: string, all: string[]): string =>
    `cellfree drop ${drop}${file} ${all.map((set) => `--set ${quoted(set)}`).join(' ')}`;
  return site.join().length <= LONGEST_SITE_SHOWN
    ? command('', [...setsOf(differs), ...site])
    : `${command(' spec.yaml', setsOf([...differs, ...sweptNames(spec).filter(isOption)]))} # in the result folder, which "cellfree results --out" also writes`;
}

export function reportFailure(
  sweep: Sweep,
  index: number,
  failure: Failure,
  kind: FailureReport['kind'],
): FailureReport {
  const point = labelOf(sweep.plan.points[index], sweep.plan.columns);
  return {
    kind,
    point,
    drop: failure.drop,
    reason: failure.reason,
    replay: replayCommand(sweep, index, failure.drop),
  };
}

/** The first failed drop of each of these ledgers that has one, with the index of its point. */
export function failedDrops(sweep: Sweep, ledgers: Iterable<Ledger>): [number, FailureReport][] {
  return [...ledgers].flatMap(({ key, summary: { firstFailure } }): [number, FailureReport][] => {
    const index = firstFailure && pointsWithKey(sweep, key).at(0);
    if (!firstFailure || index === undefined) return [];
    return [[index, reportFailure(sweep, index, firstFailure, 'drop')]];
  });
}

function describePoint(label: PointLabel): string {
  return Object.entries(label)
    .flatMap(([name, value]) => (value === null ? [] : [`${name} ${value}`]))
    .join(', ');
}

export function describeFailure({ kind, point, drop, reason, replay }: FailureReport): string {
  const what = kind === 'job' ? `the job from drop ${drop}` : `drop ${drop}`;
  return `${what} failed at ${describePoint(point)}: ${reason}\n  replay it with: ${replay}`;
}
