import type * as Npy from 'npyjs';
import { InputError } from '@libs/common';
import { numberCell } from '../table/cell.js';
import { load } from './packed.js';
import { notNumbers, textVariable, type Variable } from './variables.js';

export function isNpy(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 6) === '\x93NUMPY';
}

/** What NumPy's `save` writes. An array of objects is a pickle, and is never opened. */
export function readNpy(bytes: Uint8Array, name: string, source: string): Variable {
  const damaged = new InputError(
    `${source}: this NumPy file is damaged or cut short; save it again`,
  );
  const head = Buffer.from(bytes.subarray(0, 200)).toString('latin1');
  const [, order, type] = /'descr': ?'([<>|])([fiuc])\d+'/.exec(head) ?? [];
  if (/'descr': ?'[<>|][US]\d/.test(head))
    return textVariable(name, Buffer.from(bytes.subarray(head.indexOf('\n', 10) + 1)));
  if (!type) return notNumbers(name);
  if (order === '>')
    throw new InputError(
      `${source}: its numbers are big-endian; save array.astype(${type === 'c' ? 'complex' : 'float'})`,
    );
  let array: ReturnType<typeof Npy.parse>;
  try {
    array = (load('npyjs') as typeof Npy).parse(new Uint8Array(bytes).buffer);
  } catch {
    throw damaged;
  }
  const { shape: size, fortranOrder } = array;
  const data = array.data as unknown as ArrayLike<number | bigint>;
  const parts = type === 'c' ? 2 : 1;
  const isWhole = size.every((length) => Number.isInteger(length) && length >= 0);
  if (!isWhole || data.length !== size.reduce((a, b) => a * b, parts)) throw damaged;
  const [height = 1, width = 1] = size;
  return {
    name,
    size,
    cellAt: (row, column) => {
      const at = parts * (fortranOrder ? row + column * height : row * width + column);
      return numberCell(Number(data[at]), parts === 2 ? Number(data[at + 1]) : undefined);
    },
  };
}
