import {
  listDigests,
  type Plan,
  type Progress,
  progressAt,
  sha256,
  type Spec,
  type State,
  type Sweep,
} from '@libs/sweep';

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
  readonly keepDrops: boolean;
  readonly schemeDigests: Readonly<Record<string, string>>;
  /** The different sets of those digests that its points call. */
  readonly fileSets: readonly (readonly string[])[];
  /** A worker of release 0.2 finds the same points in it. */
  readonly fitsFormat2: boolean;
  readonly progress: Progress;
  /** What was reused. */
  readonly pointsFound: number;
  readonly dropsFound: number;
  /** It has yet to look for its points in other sweeps, and gets no jobs until then. */
  readonly isSearching: boolean;
  /** It left the choice of its kernel to the server. */
  readonly isAuto: boolean;
  /** See `familyOf`. */
  readonly family: string;
  /** A digest of the groups that the stored sets of open and blocked ones refer to. */
  readonly grouping: string;
  readonly warnings: readonly string[];
  readonly createdAt: string;
  /** Changes with every change of a ledger or of the goal. */
  readonly revision: string;
}

/** Its spec has the present goal and kernel. */
export interface StoredSweep extends SweepHead, Sweep {}

const GROUPINGS = new WeakMap<Plan, string>();

export function digestGroups(plan: Plan): string {
  const digests = (): string[][] => plan.groups.map((group) => group.map((i) => plan.digests[i]));
  const grouping = GROUPINGS.get(plan) ?? sha256(JSON.stringify(digests()));
  GROUPINGS.set(plan, grouping);
  return grouping;
}

/** The smallest first. */
export function listFileSets(spec: Spec, { points }: Plan): string[][] {
  const sets = points.map((point) => listDigests(point, spec));
  return [...new Map(sets.map((files) => [files.join(), files])).values()].sort(
    (a, b) => a.length - b.length,
  );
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
  'keepDrops',
  'schemes',
  'fileSets',
  'isNewer',
  'done',
  'spared',
  'found',
  'pointsFound',
  'searching',
  'auto',
  'family',
  'grouping',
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
  const schemeDigests = JSON.parse(text('schemes') || '{}') as Record<string, string>;
  // Release 0.2 stored no sets, and its points called one file at most.
  const fileSets = text('fileSets')
    ? (JSON.parse(text('fileSets')) as string[][])
    : [[], ...Object.values(schemeDigests).map((digest) => [digest])];
  return {
    id,
    name: text('name'),
    state,
    kernel: text('kernel') as Spec['kernel'],
    numerics: number('numerics'),
    points,
    drops,
    precision: number('precision') || undefined,
    keepDrops: text('keepDrops') !== '',
    schemeDigests,
    fileSets,
    fitsFormat2: text('isNewer') === '',
    progress: progressAt(done, points * drops - number('spared'), perSecond || null),
    pointsFound: number('pointsFound'),
    dropsFound: number('found'),
    isSearching: text('searching') !== '',
    isAuto: text('auto') !== '',
    family: text('family'),
    grouping: text('grouping'),
    warnings: JSON.parse(text('warnings')) as string[],
    createdAt: new Date(number('createdMs')).toISOString(),
    revision: text('revision'),
  };
}
