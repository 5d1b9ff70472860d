import { PARAMETER_NAMES, PARAMETERS } from '../keys/parameters.js';
import { labelOf, type PointLabel } from '../plan/points.js';
import { pointsWithKey, type Sweep } from '../plan/sweep.js';
import type { Failure } from '../summary/summary.js';
import type { Ledger } from './ledger.js';

export interface FailureReport extends Failure {
  /** `drop`: the numerics gave up on one. `job`: a worker could not finish drops from this one on. */
  readonly kind: 'drop' | 'job';
  readonly point: PointLabel;
  readonly replay: string;
}

const LONGEST_SITE_SHOWN = 600;

/** Every word of it is a key, a number or a declared choice, so it is safe to paste into a shell. */
function replayCommand({ spec, plan }: Sweep, index: number, drop: number): string {
  const point = plan.points[index];
  const differs = PARAMETER_NAMES.filter(
    (name) => spec[name] && spec[name].join() !== PARAMETERS[name].default?.join(),
  );
  const sets = [...new Set([...differs, 'csi', 'scheme'] as const)].map(
    (name) => `${name}=${String(point[name])}`,
  );
  if (spec.qosPerUser) sets.push(`qosPerUser=${spec.qosPerUser.join(',')}`);
  sets.push(`seed=${spec.seed}`, `kernel=${spec.kernel}`);
  const site = (['apPositions', 'userPositions'] as const).flatMap((key) =>
    spec[key] ? `'${key}=${JSON.stringify(spec[key])}'` : [],
  );
  const command = (file: string, all: string[]): string =>
    `cellfree drop ${drop}${file} ${all.map((set) => `--set ${set}`).join(' ')}`;
  return site.join().length <= LONGEST_SITE_SHOWN
    ? command('', [...sets, ...site])
    : `${command(' spec.yaml', sets)} # in the result folder, which "cellfree results --out" also writes`;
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
