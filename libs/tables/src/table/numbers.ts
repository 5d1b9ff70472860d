import { InputError, show } from '@libs/common';
import { type Cell, isNumber, isWord, UNCOMPUTED, valueOf } from './cell.js';
import type { TableKind } from './shape.js';
import type { Column, Table } from './table.js';

const COMMA_THOUSANDS = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/;
const POINT_THOUSANDS = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;

export function refuseCell(
  { source, lines }: Table,
  column: Column,
  row: number,
  complaint: string,
): never {
  throw new InputError(`${source}:${lines[row]}: column ${column.number} ${complaint}`);
}

/** The numbers of each of these columns. Every cell must be one, and have one reading. */
export function readNumbers(table: Table, columns: readonly Column[], kind: TableKind): number[][] {
  const read = numberReader(table, columns, kind);
  const numbers = columns.map((): number[] => []);
  table.lines.forEach((_, row) => {
    columns.forEach((column, i) => {
      const value = read(column.cells[row]);
      if (typeof value === 'number') return numbers[i].push(value);
      const mayBeTitle = row === 0 && !column.title && isWord(table.columns[0].cells[0]);
      refuseCell(
        table,
        column,
        row,
        mayBeTitle ? `${value}; if the line is a title, start it with #` : value,
      );
    });
  });
  return numbers;
}

/** Settles what commas and points mean in this file. The reader gives a number, or what is wrong. */
function numberReader(
  { delimiter }: Table,
  columns: readonly Column[],
  kind: TableKind,
): (cell: Cell) => number | string {
  const numerals = columns.flatMap(({ cells }) =>
    cells.filter(isNumber).map(({ numeral }) => numeral),
  );
  const withComma = numerals.filter((numeral) => numeral.includes(','));
  const withPoint = numerals.filter((numeral) => numeral.includes('.'));
  const mayHaveThousands = kind.values === 'any';
  const commasMayGroup =
    mayHaveThousands && withComma.every((numeral) => COMMA_THOUSANDS.test(numeral));
  const isCommaDecimal = withComma.length > 0 && !(commasMayGroup && withPoint.length > 0);
  // A program that writes three decimals writes them everywhere, and a site is over 10 m wide.
  const isDoubtful = (marked: readonly string[]): boolean =>
    marked.length < numerals.length || marked.every((numeral) => /^[+-]?\d\D/.test(numeral));
  const isCommaUnclear = isCommaDecimal && commasMayGroup && isDoubtful(withComma);
  const isPointUnclear =
    mayHaveThousands &&
    delimiter === ';' &&
    withComma.length === 0 &&
    withPoint.every((numeral) => POINT_THOUSANDS.test(numeral)) &&
    withPoint.length < numerals.length;
  const isSpaceUnclear = delimiter === '\t' && !columns.some(({ title }) => title);

  return ({ kind: cellKind, text, numeral, value, imaginary = 0 }) => {
    if (text === UNCOMPUTED)
      return 'is a formula that was never computed; open the workbook in a spreadsheet, and save it';
    if (cellKind === 'empty' || cellKind === 'missing') {
      const blocked = kind.values === 'negative' ? ', or -inf for a blocked link' : '';
      return `is ${text === '' ? 'empty' : show(text)}; every cell needs a number${blocked}`;
    }
    if (cellKind !== 'number') return `must be a number, got ${show(text)}`;
    if ((isCommaUnclear && numeral.includes(',')) || (isPointUnclear && numeral.includes('.'))) {
      const readings = [numeral.replace(',', '.'), numeral.replace(/[.,]/g, '')].map(Number);
      return `is ambiguous, since ${show(text)} may be ${readings.join(' or ')}; write no separator for thousands, or one more decimal`;
    }
    if (isSpaceUnclear && /\d \d/.test(text))
      return `is ambiguous, since ${show(text)} may be one number or two; remove the space, or put a tab in its place`;
    if (isCommaDecimal && numeral.includes('.') && !/\..*,/.test(numeral))
      return `has a point, got ${show(text)}, but other cells have decimal commas; use one of them throughout`;
    const number = numeral.includes(',') ? valueOf(numeral, isCommaDecimal) : value;
    const isBlocked = kind.values === 'negative' && numeral.endsWith('Infinity');
    return (Number.isFinite(number) || isBlocked) && Number.isFinite(imaginary)
      ? number
      : `must be a finite number, got ${show(text)}`;
  };
}
