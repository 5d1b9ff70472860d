import { InputError } from '../base/input-error.js';
import { count } from '../base/phrases.js';
import type { ParameterName } from '../keys/parameters.js';
import { LIMITS } from '../keys/limits.js';
import { axesOf, listOf, type Spec } from './spec.js';

/** The values that `keepDrops` stores for a drop, besides its user rates. */
const VALUES_PER_DROP = 6;

/** The largest product of these parameters at any point, found without expanding the sweep. */
function largestProduct(spec: Spec, factors: readonly ParameterName[]): number {
  let product = 1;
  for (const { names, size } of axesOf(spec)) {
    const lists = names
      .filter((name) => factors.some((factor) => factor === name))
      .map((name) => listOf(spec, name) as number[]);
    let largest = 1;
    for (let i = 0; i < size; i++)
      largest = Math.max(
        largest,
        lists.reduce((value, list) => value * list[i], 1),
      );
    product *= largest;
  }
  return product;
}

function countPoints(spec: Spec): number {
  return axesOf(spec).reduce((product, { size }) => product * size, 1);
}

export function keptValues(spec: Spec): number {
  const perDrop = largestProduct(spec, ['users']) + VALUES_PER_DROP;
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
  const products: [ParameterName[], number][] = [
    [['aps', 'antennas'], LIMITS.antennas],
    [['aps', 'antennas', 'users'], LIMITS.links],
  ];
  for (const [factors, most] of products) {
    const product = largestProduct(spec, factors);
    if (product > most) {
      throw new InputError(
        `${factors.join(' × ')} must be at most ${count(most)}, got ${count(product)}; use a smaller network`,
        'aps',
      );
    }
  }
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
