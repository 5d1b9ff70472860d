import { findPrecoder, type Precoder } from '@libs/cellfree';
import { count, InputError, LIMITS } from '@libs/common';
import type { Value } from '../keys/declaration.js';
import { isParameter, type ParameterName } from '../keys/parameters.js';
import { axesOf, type Spec } from './spec.js';

/** The values that `keepDrops` stores for a drop, besides its user rates. */
const VALUES_PER_DROP = 6;

/** The power to which each parameter is raised. */
type Product = Partial<Record<ParameterName, number>>;
/** It holds at the points whose values all pass. */
type Condition = Partial<Record<ParameterName, (value: Value) => boolean>>;

interface SizeLimit {
  readonly product: Product;
  readonly most: number;
  readonly where?: Condition;
  /** That condition, in words. */
  readonly under?: string;
}

const precoderOf = (name: Value): Precoder => findPrecoder({ precoder: String(name) });
const isLocal = (name: Value): boolean => 'perLink' in precoderOf(name);

const CORRELATED = {
  where: { angularSpreadDeg: (spread) => spread !== 'none', antennas: (n) => n !== 1 },
  under: 'angularSpreadDeg',
} satisfies Partial<SizeLimit>;
const LOCAL_MMSE = {
  where: { precoder: (name) => precoderOf(name).isSampled && 'perLink' in precoderOf(name) },
  under: 'a local MMSE precoder, or one from a file',
} satisfies Partial<SizeLimit>;
const MOMENTS = { product: { aps: 1, users: 2 }, most: LIMITS.linkMoments };

const SIZE_LIMITS: readonly SizeLimit[] = [
  { product: { aps: 1, antennas: 1 }, most: LIMITS.antennas },
  { product: { aps: 1, antennas: 1, users: 1 }, most: LIMITS.links },
  { product: { antennas: 1 }, most: LIMITS.apAntennas, ...CORRELATED },
  { product: { antennas: 1 }, most: LIMITS.apAntennas, ...LOCAL_MMSE },
  { product: { aps: 1, antennas: 2, users: 1 }, most: LIMITS.correlationEntries, ...CORRELATED },
  { ...MOMENTS, ...LOCAL_MMSE },
  { ...MOMENTS, where: { coefficients: (kind) => kind === 'per-link' }, under: 'per-link' },
  {
    ...MOMENTS,
    where: { ...CORRELATED.where, precoder: isLocal },
    under: 'angularSpreadDeg and a local precoder',
  },
  {
    ...MOMENTS,
    where: { riceFactorDb: (factor) => factor !== 'none', precoder: isLocal },
    under: 'riceFactorDb and a local precoder',
  },
  {
    ...MOMENTS,
    where: { link: (link) => link === 'uplink', precoder: isLocal },
    under: 'the uplink and a local combiner',
  },
  {
    product: { aps: 1, antennas: 1, users: 3 },
    most: LIMITS.clusterWork,
    where: {
      clusters: (rule) => rule !== 'all',
      precoder: (name) => precoderOf(name).isRegularised && !('perLink' in precoderOf(name)),
    },
    under: 'clusters and a centralised precoder',
  },
];

/** At any point that meets the condition, or else 0. It is found without expanding the sweep. */
function largestProduct(spec: Spec, product: Product, where: Condition = {}): number {
  if (!Object.keys(where).every((name) => name in spec)) return 0;
  const factor = (name: ParameterName, value: Value): number => {
    let result = Number(where[name]?.(value) ?? true);
    for (let power = product[name] ?? 0; power > 0; power--) result *= Number(value);
    return result;
  };
  return axesOf(spec).reduce((total, { names, size }) => {
    let largest = 0;
    for (let i = 0; i < size; i++) {
      const own = names
        .filter(isParameter)
        .reduce((value, name) => value * factor(name, spec[name]?.[i] ?? 1), 1);
      largest = Math.max(largest, own);
    }
    return total * largest;
  }, 1);
}

function checkNetwork(spec: Spec): void {
  for (const { product, most, where, under } of SIZE_LIMITS) {
    const largest = largestProduct(spec, product, where);
    if (largest <= most) continue;
    const factors = Object.entries(product).map(
      ([name, power]) => name + ['', '²', '³'][power - 1],
    );
    throw new InputError(
      `${factors.join(' × ')} must be at most ${count(most)}${under ? ` with ${under}` : ''}, got ${count(largest)}; use a smaller network`,
      Object.keys(product)[0],
    );
  }
}

function countPoints(spec: Spec): number {
  return axesOf(spec).reduce((product, { size }) => product * size, 1);
}

export function keptValues(spec: Spec): number {
  const perDrop = largestProduct(spec, { users: 1 }) + VALUES_PER_DROP;
  return spec.keepDrops ? countPoints(spec) * spec.drops * perDrop : 0;
}

export function checkSize(spec: Spec): void {
  const axes = axesOf(spec).filter(({ size }) => size > 1);
  const points = countPoints(spec);
  if (points > LIMITS.points) {
    const sizes = axes.map(({ names, size }) => `${count(size)} ${names[0]}`).join(' × ');
    const [longest] = axes.toSorted((a, b) => b.size - a.size)[0].names;
    throw new InputError(
      `the sweep has ${count(points)} points (${sizes}), and the most is ${count(LIMITS.points)}; use fewer values, or split it`,
      longest,
    );
  }
  checkNetwork(spec);
  if (spec.rateCdf && points > LIMITS.pointsWithRateCdf) {
    throw new InputError(
      `rateCdf keeps some kilobytes for each point, and takes at most ${count(LIMITS.pointsWithRateCdf)} points, got ${count(points)}; use fewer values, or split the sweep`,
      'rateCdf',
    );
  }
  const kept = keptValues(spec);
  if (kept > LIMITS.keptValues) {
    throw new InputError(
      `keepDrops would keep ${count(kept)} values for ${count(spec.drops)} drops of ${count(points)} points, and the most is ${count(LIMITS.keptValues)}; lower drops, or use fewer points`,
      'keepDrops',
    );
  }
}
