import type { ResultPoint, Results } from '@libs/sweep';

/** Codes of the MAT-file format, level 5. */
export const TYPE = { int8: 1, uint8: 2, int32: 5, uint32: 6, double: 9, matrix: 14, utf16: 17 };
export const CLASS = { cell: 1, char: 4, double: 6, logical: 0x209 };

export function matHeader(): Buffer {
  const header = Buffer.alloc(128);
  header.write('MATLAB 5.0 MAT-file, written by cellfree-sweep'.padEnd(116), 'ascii');
  header.writeUInt16LE(0x0100, 124);
  header.write('IM', 126, 'ascii');
  return header;
}

export function padded(bytes: number): number {
  return Math.ceil(bytes / 8) * 8;
}

export function tag(type: number, bytes: number): Buffer {
  return Buffer.from(Uint32Array.of(type, bytes).buffer);
}

function element(type: number, data: Buffer): Buffer {
  return Buffer.concat([tag(type, data.length), data], 8 + padded(data.length));
}

/** What a matrix holds before its values. */
export function description(kind: number, name: string, shape: readonly number[]): Buffer {
  return Buffer.concat([
    element(TYPE.uint32, Buffer.from(Uint32Array.of(kind, 0).buffer)),
    element(TYPE.int32, Buffer.from(Int32Array.from(shape).buffer)),
    element(TYPE.int8, Buffer.from(name, 'ascii')),
  ]);
}

function matrix(kind: number, name: string, shape: readonly number[], contents: Buffer[]): Buffer {
  return element(TYPE.matrix, Buffer.concat([description(kind, name, shape), ...contents]));
}

export function text(name: string, value: string): Buffer {
  // MATLAB and SciPy count a character beyond U+FFFF differently, so no length suits both.
  const basic = value.replace(/[\u{10000}-\u{10FFFF}]/gu, '\uFFFD');
  return matrix(
    CLASS.char,
    name,
    [1, basic.length],
    [element(TYPE.utf16, Buffer.from(basic, 'utf16le'))],
  );
}

const toDouble = (value: unknown): number => (value === null ? NaN : Number(value));

function doubles(name: string, { length, buffer }: Float64Array): Buffer {
  return matrix(CLASS.double, name, [length, 1], [element(TYPE.double, Buffer.from(buffer))]);
}

export function column(name: string, values: readonly unknown[]): Buffer {
  if (values.some((value) => typeof value === 'string')) {
    const cellOf = (value: unknown): Buffer =>
      typeof value === 'string' ? text('', value) : column('', [value]);
    const distinct = new Map([...new Set(values)].map((value) => [value, cellOf(value)]));
    const cells = values.map((value) => distinct.get(value) as Buffer);
    return matrix(CLASS.cell, name, [values.length, 1], cells);
  }
  return doubles(name, Float64Array.from(values, toDouble));
}

const LONGEST_NAME = 63;

/** MATLAB takes no dot in the name of a variable, and no long name. */
function nameVariable(columnName: string): string {
  const name = columnName.replace('.', '_');
  return name.length > LONGEST_NAME
    ? name.replace(/^measures/, 'm').replace(/StdError$/, 'SE')
    : name;
}

/** A variable for each column of the results, and `name`, `state` and `spec` (as JSON). */
export function* matPieces({ points, spec, state }: Results): Generator<Buffer> {
  yield matHeader();
  yield text('name', spec.name);
  yield text('state', state);
  yield text('spec', JSON.stringify(spec));
  // Row by row, since a column read from 100,000 rows misses the cache at each.
  const names = Object.keys(points[0]) as (keyof ResultPoint)[];
  const numbers = names.map(() => new Float64Array(points.length));
  const hasText = names.map(() => false);
  points.forEach((point, row) =>
    Object.values(point).forEach((value: unknown, i) => {
      if (typeof value === 'string') hasText[i] = true;
      else numbers[i][row] = toDouble(value);
    }),
  );
  for (const [i, name] of names.entries()) {
    const variable = nameVariable(name);
    yield hasText[i]
      ? column(
          variable,
          points.map((point) => point[name]),
        )
      : doubles(variable, numbers[i]);
  }
}
