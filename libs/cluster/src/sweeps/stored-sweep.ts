import { type Plan, type Progress, progressAt, type Spec, type State } from '@libs/sweep';

/** The small, changing part of a sweep. */
export interface SweepHead {
  readonly id: string;
  readonly name: string;
  readonly state: State;
  readonly kernel: Spec['kernel'];
  readonly numerics: number;
  readonly points: number;
  readonly drops: number;
  readonly precision?: number;
  readonly progress: Progress;
  readonly warnings: readonly string[];
  readonly createdAt: string;
  /** Changes with every change of a ledger or of the goal. */
  readonly revision: string;
}

export interface StoredSweep extends SweepHead {
  /** With the present goal and kernel. */
  readonly spec: Spec;
  readonly plan: Plan;
}

/** The fields of a sweep's hash, but for the spec, which may be large. */
export const HEAD_FIELDS = [
  'name',
  'state',
  'kernel',
  'numerics',
  'points',
  'drops',
  'precision',
  'done',
  'spared',
  'sinceMs',
  'sinceDone',
  'warnings',
  'createdMs',
  'revision',
] as const;

export function parseHead(
  id: string,
  values: readonly (string | null)[],
  nowMs: number,
): SweepHead | undefined {
  if (values[0] === null) return undefined;
  const text = (field: (typeof HEAD_FIELDS)[number]): string =>
    values[HEAD_FIELDS.indexOf(field)] ?? '';
  const number = (field: (typeof HEAD_FIELDS)[number]): number => Number(text(field));
  const state = text('state') as State;
  const [done, points, drops] = [number('done'), number('points'), number('drops')];
  const perSecond =
    state === 'running'
      ? (1000 * (done - number('sinceDone'))) / Math.max(1, nowMs - number('sinceMs'))
      : 0;
  return {
    id,
    name: text('name'),
    state,
    kernel: text('kernel') as Spec['kernel'],
    numerics: number('numerics'),
    points,
    drops,
    precision: number('precision') || undefined,
    progress: progressAt(done, points * drops - number('spared'), perSecond || null),
    warnings: JSON.parse(text('warnings')) as string[],
    createdAt: new Date(number('createdMs')).toISOString(),
    revision: text('revision'),
  };
}
