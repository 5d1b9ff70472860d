export type Values = Float64Array | Int32Array | Uint8Array;

/** Numbers that pass between us and a user's function. */
export interface NamedArray {
  readonly name: string;
  /** None for one number. */
  readonly shape: readonly number[];
  /** The last index runs fastest. Bytes are booleans. */
  readonly values: Values;
  /** Each entry is a pair of re and im. */
  readonly isComplex?: boolean;
  /** It counts from 0, and so from 1 in MATLAB. */
  readonly isIndex?: boolean;
  /** Which of the results of a whole model it belongs to. */
  readonly output?: string;
}

export function countEntries(shape: readonly number[]): number {
  return shape.reduce((a, b) => a * b, 1);
}

export function scalar(name: string, value: number | boolean): NamedArray {
  const values = typeof value === 'number' ? Float64Array.of(value) : Uint8Array.of(Number(value));
  return { name, shape: [], values };
}
