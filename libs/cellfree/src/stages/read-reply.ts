import { LIMITS } from '@libs/common';
import type { NamedArray } from './arrays.js';
import { DropFault } from './drop.js';
import type { Reply } from './stage.js';

/** What an array must be. */
interface Wanted {
  readonly shape: readonly number[];
  /** To follow the shape, as in "powers with a row for each AP". */
  readonly words: string;
  readonly takesBooleans?: boolean;
}

/** With its prefix, the name of an option or a measure is still a name in MATLAB. */
export const USER_WORD = /^[A-Za-z]\w{0,54}$/;
/** Squares of larger values could overflow in a sum. */
const LARGEST_MEASURE = 1e100;

function fits(got: readonly number[], wanted: readonly number[], isMatlab: boolean): boolean {
  if (!isMatlab) return got.join() === wanted.join();
  const isThin = got.length <= 1;
  const last = wanted.findLastIndex((size) => size > 1);
  return got.join() === wanted.filter((size, i) => (isThin ? size > 1 : i <= last)).join();
}

function describeShape(shape: readonly number[]): string {
  return shape.length > 0 ? `the shape ${shape.join('×')}` : 'one number';
}

export function checkShape(
  reply: Reply,
  array: NamedArray | undefined,
  { shape, words }: Wanted,
): NamedArray {
  if (array && fits(array.shape, shape, reply.isMatlab)) return array;
  const isTransposed = array?.shape.toReversed().join() === shape.join();
  throw new DropFault(
    `${reply.subject} ${array ? describeShape(array.shape) : 'nothing'}, and must return ${shape.join('×')} ${words}${isTransposed ? '; it looks transposed' : ''}`,
  );
}

export function readReal(reply: Reply, wanted: Wanted, given = reply.arrays?.at(0)): Float64Array {
  const { values, isComplex } = checkShape(reply, given, wanted);
  const isBoolean = values instanceof Uint8Array && !wanted.takesBooleans;
  if (!isComplex && !isBoolean)
    return values instanceof Float64Array ? values : Float64Array.from(values);
  throw new DropFault(
    `${reply.subject} ${isComplex ? 'complex numbers' : 'booleans'}, and must return real numbers`,
  );
}

/** Booleans, or 0 and 1. `place` names an entry. */
export function readMask(reply: Reply, wanted: Wanted, place: (at: number) => string): Uint8Array {
  const values = readReal(reply, { ...wanted, takesBooleans: true });
  const bad = values.findIndex((value) => value !== 0 && value !== 1);
  if (bad < 0) return Uint8Array.from(values);
  throw new DropFault(
    `${reply.subject} ${values[bad]} for ${place(bad)}, and must return true or false`,
  );
}

/** An entry of an M×K matrix. */
export function describeLink(link: number, users: number): string {
  return `AP ${Math.floor(link / users)} and user ${link % users}`;
}

function measureFault({ name, shape, values, isComplex }: NamedArray): string | undefined {
  if (!USER_WORD.test(name) || name.endsWith('StdError'))
    return `the name of a measure has up to 55 letters, digits and underscores, starts with a letter, and does not end in StdError, got ${JSON.stringify(name.slice(0, 80))}`;
  if (values.length !== 1)
    return `the measure ${name} must be one real number, got ${isComplex ? 'complex numbers' : describeShape(shape)}; only rates, from simulate, has one for each user`;
  return Math.abs(values[0]) <= LARGEST_MEASURE
    ? undefined
    : `the measure ${name} must be a number of at most ${LARGEST_MEASURE} in size, got ${values[0]}; leave it out where it has no value`;
}

/** Adds the user's own measures to those of a drop. The last value of a name counts. */
export function addMeasures(
  before: Readonly<Record<string, number>> | undefined,
  given: readonly NamedArray[],
): Readonly<Record<string, number>> | undefined {
  if (given.length === 0) return before;
  const measures = { ...before };
  for (const array of given) {
    const fault = measureFault(array);
    if (fault) throw new DropFault(fault);
    measures[`measures.${array.name}`] = array.values[0];
  }
  const count = Object.keys(measures).filter((name) => name.includes('.')).length;
  if (count <= LIMITS.measures) return measures;
  throw new DropFault(`a drop may have ${LIMITS.measures} measures of your own, got ${count}`);
}
