/** MAT-files of level 5, which MATLAB's `save` and SciPy's `savemat` write by default. */
import { inflateSync } from 'node:zlib';
import { InputError } from '@libs/common';
import { numberCell } from '../table/cell.js';
import { MOST_UNPACKED_BYTES, tooLargeUnpacked } from './packed.js';
import { notNumbers, textVariable, type Variable } from './variables.js';

const HEADER_BYTES = 128;
const TYPE = { matrix: 14, compressed: 15 };
const CLASS = { struct: 2, char: 4, firstNumeric: 6, lastNumeric: 15 };
const FLAG = { complex: 0x800, logical: 0x200 };
const MOST_DEPTH = 3;
const MOST_VARIABLES = 10_000;

type Read = (view: DataView, at: number, isLittle: boolean) => number;

/** By the code of a type. MATLAB stores doubles in the smallest type that holds them. */
const NUMBER_TYPES: Record<number, [bytes: number, Read] | undefined> = {
  1: [1, (view, at) => view.getInt8(at)],
  2: [1, (view, at) => view.getUint8(at)],
  3: [2, (view, at, isLittle) => view.getInt16(at, isLittle)],
  4: [2, (view, at, isLittle) => view.getUint16(at, isLittle)],
  5: [4, (view, at, isLittle) => view.getInt32(at, isLittle)],
  6: [4, (view, at, isLittle) => view.getUint32(at, isLittle)],
  7: [4, (view, at, isLittle) => view.getFloat32(at, isLittle)],
  9: [8, (view, at, isLittle) => view.getFloat64(at, isLittle)],
  12: [8, (view, at, isLittle) => Number(view.getBigInt64(at, isLittle))],
  13: [8, (view, at, isLittle) => Number(view.getBigUint64(at, isLittle))],
};

interface Element {
  readonly type: number;
  readonly data: Buffer;
}

interface Numbers {
  readonly length: number;
  readonly at: (index: number) => number;
}

export function isMat(bytes: Buffer): boolean {
  return /^MATLAB [57]\.\d MAT-file/.test(bytes.toString('latin1', 0, 20));
}

export function readMat(bytes: Buffer, source: string): Variable[] {
  if (bytes.toString('latin1', 7, 10) === '7.3')
    throw new InputError(`${source}: this MAT-file is of version 7.3; save it again with -v7`);
  return new MatReader(bytes, source).variables();
}

class MatReader {
  private readonly isLittle: boolean;
  private unpacked = 0;
  private found = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly source: string,
  ) {
    const order = bytes.toString('latin1', HEADER_BYTES - 2, HEADER_BYTES);
    if (order !== 'IM' && order !== 'MI') this.damaged();
    this.isLittle = order === 'IM';
  }

  variables(): Variable[] {
    return (
      this.elements(this.bytes.subarray(HEADER_BYTES))
        .flatMap((element) =>
          element.type === TYPE.compressed ? this.inflated(element) : [element],
        )
        .flatMap((element) => this.matrix(element, undefined, 0))
        // MATLAB keeps the contents of its tables and strings in a variable with no name.
        .filter(({ name }) => name !== '')
    );
  }

  private damaged(): never {
    throw new InputError(`${this.source}: this MAT-file is damaged or cut short; save it again`);
  }

  private elements(bytes: Buffer): Element[] {
    const word = (at: number): number =>
      this.isLittle ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    const elements: Element[] = [];
    for (let at = 0; at < bytes.length;) {
      if (at + 8 > bytes.length) this.damaged();
      // Up to four bytes of data share their eight with the type and the length.
      const isSmall = word(at) >>> 16 > 0;
      const [type, length, start] = isSmall
        ? [word(at) & 0xffff, word(at) >>> 16, at + 4]
        : [word(at), word(at + 4), at + 8];
      if (start + length > bytes.length || (isSmall && length > 4)) this.damaged();
      if (++this.found > 10 * MOST_VARIABLES)
        throw new InputError(`${this.source}: it has too many variables; save only the matrix`);
      elements.push({ type, data: bytes.subarray(start, start + length) });
      at = isSmall
        ? at + 8
        : start + (type === TYPE.compressed ? length : Math.ceil(length / 8) * 8);
    }
    return elements;
  }

  private inflated({ data }: Element): Element[] {
    let bytes: Buffer;
    try {
      bytes = inflateSync(data, {
        maxOutputLength: Math.max(1, MOST_UNPACKED_BYTES - this.unpacked),
      });
    } catch (error) {
      if (error instanceof RangeError) throw tooLargeUnpacked(this.source);
      this.damaged();
    }
    this.unpacked += bytes.length;
    return this.elements(bytes);
  }

  private numbers(element: Element | undefined): Numbers {
    const { type, data } = element ?? this.damaged();
    const [width, read] = NUMBER_TYPES[type] ?? this.damaged();
    const view = new DataView(data.buffer, data.byteOffset, data.length);
    const length = Math.floor(data.length / width);
    return {
      length,
      at: (i) => (i < length ? read(view, i * width, this.isLittle) : this.damaged()),
    };
  }

  /** One variable, or one for each field of a struct. */
  private matrix({ type, data }: Element, field: string | undefined, depth: number): Variable[] {
    if (type !== TYPE.matrix) this.damaged();
    if (data.length === 0) return [notNumbers(field ?? '')];
    const [head, second, third, ...contents] = this.elements(data);
    const flags = this.numbers(head).at(0);
    const kind = flags & 0xff;
    // An object, such as a table, has its name where the others have their size.
    const isObject = kind > CLASS.lastNumeric + 1;
    const name =
      field ?? ((isObject ? second : third) ?? this.damaged()).data.toString('latin1', 0, 200);
    if (isObject) return [notNumbers(name)];
    const lengths = this.numbers(second);
    const size = Array.from({ length: Math.min(lengths.length, 32) }, (_, i) => lengths.at(i));
    if (size.length < 2 || !size.every((length) => Number.isInteger(length) && length >= 0))
      this.damaged();
    if (kind === CLASS.struct && size.every((length) => length === 1) && depth < MOST_DEPTH)
      return this.fields(name, contents, depth);
    if (kind === CLASS.char) return [textVariable(name, contents.at(0)?.data ?? Buffer.alloc(0))];
    if (kind < CLASS.firstNumeric || kind > CLASS.lastNumeric || flags & FLAG.logical)
      return [notNumbers(name)];

    const real = this.numbers(contents.at(0));
    const imaginary = flags & FLAG.complex ? this.numbers(contents.at(1)) : undefined;
    if (real.length !== size.reduce((a, b) => a * b)) this.damaged();
    const cellAt: Variable['cellAt'] = (row, column) =>
      numberCell(real.at(row + column * size[0]), imaginary?.at(row + column * size[0]));
    return [{ name, size, cellAt }];
  }

  private fields(name: string, [width, names, ...values]: Element[], depth: number): Variable[] {
    const step = this.numbers(width).at(0);
    if (!Number.isInteger(step) || step < 0) this.damaged();
    return values.flatMap((value, i) => {
      const [field] = names.data
        .toString('latin1', i * step, i * step + Math.min(step, 64))
        .split('\0', 1);
      return this.matrix(value, `${name}.${field}`, depth + 1);
    });
  }
}
