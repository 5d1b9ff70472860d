import { inspect } from 'node:util';
import type { NamedArray } from '@libs/cellfree';

export type Rows = number | boolean | Rows[];
export type Value = Rows | { re: Rows; im: Rows };

const MOST_DIMENSIONS = 8;

/** The user gave something that is no array of numbers. */
export class BadValue extends Error {}

export function toRows({ shape, values, isComplex }: NamedArray): Value {
  const stride = isComplex ? 2 : 1;
  const rowsFrom = (first: number): Rows => {
    let at = first - stride;
    const next = (depth: number): Rows => {
      if (depth === shape.length)
        return values instanceof Uint8Array ? values[(at += stride)] !== 0 : values[(at += stride)];
      const row: Rows[] = [];
      for (let i = 0; i < shape[depth]; i++) row.push(next(depth + 1));
      return row;
    };
    return next(0);
  };
  return isComplex ? { re: rowsFrom(0), im: rowsFrom(1) } : rowsFrom(0);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !isList(value);
}

export function showValue(value: unknown): string {
  return inspect(value, {
    depth: 1,
    maxArrayLength: 4,
    maxStringLength: 40,
    breakLength: Infinity,
  });
}

function flattenReal(name: string, given: unknown): NamedArray {
  const shape: number[] = [];
  let first = given;
  for (; isList(first) && shape.length < MOST_DIMENSIONS; first = first[0])
    shape.push(first.length);
  const type = typeof first === 'boolean' ? 'boolean' : 'number';
  const values = new (type === 'boolean' ? Uint8Array : Float64Array)(
    shape.reduce((a, b) => a * b, 1),
  );
  const indices: number[] = [];
  let at = 0;
  const walk = (value: unknown): void => {
    const depth = indices.length;
    if (depth === shape.length && typeof value === type)
      return void (values[at++] = value as number);
    if (!isList(value) || value.length !== shape[depth])
      throw new BadValue(
        depth === 0 ? showValue(value) : `${showValue(value)} at [${indices.join('][')}]`,
      );
    indices.push(0);
    for (let i = 0; i < value.length; i++) walk(value[(indices[depth] = i)]);
    indices.pop();
  };
  walk(given);
  return { name, shape, values };
}

/** From a number, rows of one length, or `{ re, im }` of those. */
export function flatten(name: string, given: unknown): NamedArray {
  if (!isRecord(given) || !('re' in given)) return flattenReal(name, given);
  const [re, im] = [flattenReal(name, given.re), flattenReal(name, given.im)];
  if (re.shape.join() !== im.shape.join()) throw new BadValue('re and im in two shapes');
  const values = new Float64Array(2 * re.values.length);
  for (let at = 0; at < re.values.length; at++) {
    values[2 * at] = re.values[at];
    values[2 * at + 1] = im.values[at];
  }
  return { name, shape: re.shape, values, isComplex: true };
}
