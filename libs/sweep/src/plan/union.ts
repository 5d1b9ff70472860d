import { InputError, show } from '@libs/common';
import type { Value } from '../keys/declaration.js';
import type { SweptName } from '../keys/options.js';
import { checkSize } from '../spec/size.js';
import { listOf, revisedSpec, type Spec, sweptNames, withList } from '../spec/spec.js';
import { allPoints, valueAt } from './points.js';
import { onlyStated } from './stated.js';

/** A sweep, and what to call it in a message. */
export interface NamedSpec {
  readonly source: string;
  readonly spec: Spec;
}

/** Points that differ in one of these cannot be rows of one table. */
const SHARED = [
  'seed',
  'kernel',
  'apPositions',
  'userPositions',
  'qosPerUser',
  'together',
  'precision',
  'precisionOf',
  'schemeTimeoutSeconds',
  'measures',
  'modelCsi',
] as const;

/** The smallest sweep that has all points of these. It keeps only what all of them keep. */
export function unionOfSpecs(given: readonly NamedSpec[]): Spec {
  const named = withoutStated(given);
  const [first] = named;
  for (const key of SHARED) {
    const other = named.find(({ spec }) => !isSame(spec[key], first.spec[key]));
    if (!other) continue;
    const [a, b] = [first, other].map(({ source, spec }) => `${show(spec[key])} in ${source}`);
    throw new InputError(
      `results are merged only if they agree in ${key}, and it is ${a} but ${b}`,
    );
  }
  const specs = named.map(({ spec }) => spec);
  const { together = [] } = first.spec;
  const alone = [...new Set(specs.flatMap(sweptNames))].filter(
    (name) => !together.flat().includes(name) && specs.some((spec) => listOf(spec, name)),
  );
  const lists = [...together, ...alone.map((name) => [name])].flatMap((names) => {
    const steps = unionOfSteps(named.map((each) => listSteps(each, names)));
    return names.map((name, i) => [name, steps.map((step) => step[i])] as const);
  });
  const grid = lists.reduce(
    (spec, [name, values]) => ({ ...spec, ...withList(spec, name, values) }),
    first.spec,
  );
  const union = revisedSpec(grid, {
    schemeDigests: unionOfDigests(named),
    drops: Math.max(...specs.map(({ drops }) => drops)),
    keepDrops: specs.every(({ keepDrops }) => keepDrops),
    rateCdf: specs.every(({ rateCdf }) => rateCdf),
  });
  checkSize(union);
  return union;
}

/** A value that follows from the others in every sweep, as spec.yaml states it, is no axis. */
function withoutStated(named: readonly NamedSpec[]): NamedSpec[] {
  const stated = named.map(({ spec }) => onlyStated(spec));
  const following = [...new Set(stated.flat())].filter((name) =>
    named.every(
      ({ spec }, i) =>
        !spec.together?.flat().includes(name) && (!spec[name] || stated[i].includes(name)),
    ),
  );
  const absent = Object.fromEntries(following.map((name) => [name, undefined]));
  return named.map(({ source, spec }) => ({ source, spec: revisedSpec(spec, absent) }));
}

function unionOfDigests(named: readonly NamedSpec[]): Spec['schemeDigests'] {
  const found = new Map<string, { digest: string; source: string }>();
  for (const { source, spec } of named) {
    for (const [name, digest] of Object.entries(spec.schemeDigests ?? {})) {
      const first = found.get(name) ?? { digest, source };
      if (first.digest !== digest)
        throw new InputError(
          `${first.source} and ${source} ran different versions of ${name}; run one of them again`,
        );
      found.set(name, first);
    }
  }
  const digests = [...found].map(([name, { digest }]) => [name, digest] as const);
  return digests.length > 0 ? Object.fromEntries(digests) : undefined;
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The values that parameters which advance together take, step by step. */
function listSteps({ source, spec }: NamedSpec, names: readonly SweptName[]): Value[][] {
  const [name] = names;
  const given = listOf(spec, name);
  if (given) return given.map((_, i) => names.map((each) => listOf(spec, each)?.[i] as Value));
  const derived = new Set(
    allPoints(spec).flatMap((point) => (valueAt(point, name) as Value | null) ?? []),
  );
  if (derived.size <= 1) return [...derived].map((value) => [value]);
  throw new InputError(
    `${name} follows from other parameters in ${source}, but is given in another folder, so no one sweep has the points of both`,
  );
}

/** In the order in which they come, or rising where every list of numbers is. */
function unionOfSteps(lists: readonly Value[][][]): Value[][] {
  const steps = [...new Map(lists.flat().map((step) => [JSON.stringify(step), step])).values()];
  const isRising = lists.every((list) =>
    list.every(
      ([value], i) => typeof value === 'number' && (i === 0 || Number(list[i - 1][0]) < value),
    ),
  );
  return isRising ? steps.sort(([a], [b]) => Number(a) - Number(b)) : steps;
}
