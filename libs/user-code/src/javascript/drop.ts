import type { Drop } from '../contract.js';
import { aligned, type ArrayHeader, type DropRequest, type Frame } from '../process/frames.js';

const TYPES = { float64: Float64Array, int32: Int32Array, bool: Uint8Array };

type Nested = number | boolean | Nested[];

/** An array becomes rows when it is first read, since most schemes read only a few. */
export function dropOf({ header: { arrays, ...rest }, body }: Frame<DropRequest>): Drop {
  const { apPowerW, coefficients } = rest.point;
  const drop = { ...rest, apPowerW, coefficients };
  let at = 0;
  for (const array of arrays) {
    const size = array.shape.reduce((a, b) => a * b, TYPES[array.type].BYTES_PER_ELEMENT);
    const bytes = body.subarray(at, (at += size));
    let value: Nested | undefined;
    Object.defineProperty(drop, array.name, {
      enumerable: true,
      configurable: true,
      get: () => (value ??= rowsOf(array, bytes)),
      set: (other: Nested) => (value = other),
    });
  }
  return drop as Drop;
}

function rowsOf({ shape, type }: ArrayHeader, bytes: Uint8Array): Nested {
  const values = new TYPES[type](aligned(bytes));
  let at = 0;
  const next = (depth: number): Nested => {
    if (depth === shape.length) return type === 'bool' ? values[at++] !== 0 : values[at++];
    const row: Nested[] = [];
    for (let i = 0; i < shape[depth]; i++) row.push(next(depth + 1));
    return row;
  };
  return next(0);
}

/** Makes `Math.random` repeat for a seed, so that a drop is the same wherever it runs (splitmix32). */
export function seedMathRandom(seed: number): void {
  let state = seed;
  Math.random = () => {
    state = (state + 0x9e3779b9) | 0;
    let word = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    word = Math.imul(word ^ (word >>> 15), 0x735a2d97);
    return ((word ^ (word >>> 15)) >>> 0) / 0x1_0000_0000;
  };
}
