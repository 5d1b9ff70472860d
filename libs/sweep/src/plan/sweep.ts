import { hasUserCode, NUMERICS_VERSION } from '@libs/cellfree';
import type { DropRange } from '../base/ranges.js';
import type { Goal, Spec } from '../spec/spec.js';
import { type Plan, planSweep } from './plan.js';
import { type Shard, shardParts } from './shard.js';

/** A sweep with all that gives its points their keys and goals. */
export interface Sweep {
  readonly spec: Spec;
  readonly plan: Plan;
  readonly numerics: number;
  /** In a shard, its drops of each group. */
  readonly parts?: readonly DropRange[];
}

export function makeSweep(
  { spec, numerics = NUMERICS_VERSION, shard }: { spec: Spec; numerics?: number; shard?: Shard },
  plan = planSweep(spec),
): Sweep {
  return { spec, plan, numerics, parts: shard && shardParts(spec, plan, shard) };
}

/** The key under which the results of a point are stored: equal keys give equal drops. */
export function pointKey(digest: string, kernel: string, numerics: number): string {
  return `${digest}-${kernel}-${numerics}`;
}

export function digestIn(key: string): string {
  return key.slice(0, key.indexOf('-'));
}

/** Joining a key and hashing it for a look-up costs more than the look-up, so each is made once. */
const KEYS = new WeakMap<Plan, { kernel: string; numerics: number; keys: string[] }>();

export function keyOf({ spec: { kernel }, plan, numerics }: Sweep, point: number): string {
  let made = KEYS.get(plan);
  if (made?.kernel !== kernel || made.numerics !== numerics)
    KEYS.set(plan, (made = { kernel, numerics, keys: new Array<string>(plan.points.length) }));
  return (made.keys[point] ??= pointKey(plan.digests[point], kernel, numerics));
}

/** The points that have this key. The first is the one to compute. */
export function pointsWithKey(sweep: Sweep, key: string): readonly number[] {
  const points = sweep.plan.duplicates.get(digestIn(key));
  return points && keyOf(sweep, points[0]) === key ? points : [];
}

/** The groups in which points with these keys are computed. */
export function groupsWithKeys(sweep: Sweep, keys: Iterable<string>): number[] {
  const points = [...keys].flatMap((key) => pointsWithKey(sweep, key).at(0) ?? []);
  return [...new Set(points.map((point) => sweep.plan.groupOf[point]))];
}

/** The user's code that fails in this many drops before it succeeds in any is taken to be broken. */
const TRIAL_DROPS = 8;

/** What a sweep wants of one point: its goal, and what is stored of its drops. */
export type Requirements = Goal & Pick<Spec, 'keepDrops' | 'rateCdf' | 'schemeTimeoutSeconds'>;

export function goalOf({ spec, plan, parts }: Sweep, point: number): Requirements {
  const trialDrops =
    spec.schemeDigests && hasUserCode(plan.points[point]) ? TRIAL_DROPS : undefined;
  if (!parts && !trialDrops) return spec;
  const { precision, precisionOf, keepDrops, rateCdf, schemeTimeoutSeconds } = spec;
  const { from: firstDrop, to: drops } = parts?.[plan.groupOf[point]] ?? {
    from: 0,
    to: spec.drops,
  };
  return {
    firstDrop,
    drops,
    trialDrops,
    precision,
    precisionOf,
    keepDrops,
    rateCdf,
    schemeTimeoutSeconds,
  };
}

/** For a key that the sweep has. */
export function goalOfKey(sweep: Sweep, key: string): Requirements {
  return goalOf(sweep, pointsWithKey(sweep, key)[0]);
}
