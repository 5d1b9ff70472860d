import { InputError } from '../base/input-error.js';
import { count, show } from '../base/phrases.js';
import { isMissing, isNumeric, isText, type Row, splitRows } from './cells.js';

export interface Table {
  readonly values: number[][];
  /** The cells of the header row above each column of values, if there is such a row. */
  readonly header?: readonly string[];
  /** Titles, headers and comments. */
  readonly notes: string;
}

/** What the numbers are lets a reader tell them from numbered labels. */
export interface TableKind {
  readonly mostRows: number;
  /** Whether a first row of 0, 1, 2… or 1, 2, 3…, with no label before it, names the columns. */
  readonly hasNumberedHeader: boolean;
  readonly mayBeValue: (cell: string) => boolean;
  readonly isIndex: (firstColumn: readonly string[], width: number) => boolean;
}

const MOST_HEADER_ROWS = 100;
/** Labels a row or a column that a spreadsheet computes from the others. */
const SUMMARY = /^(?:(?:grand )?total|sum|mean|average|avg|min|max):?$/i;

function isCounting(cells: readonly string[]): boolean {
  return [0, 1].some((first) => cells.every((cell, i) => cell === String(first + i)));
}

/** The numbers in a text file, without its title, header and labels. */
export function parseTable(text: string, source: string, kind: TableKind): Table {
  const lines = text.match(/^.*\d.*$/gm)?.length ?? 0;
  if (lines > kind.mostRows + MOST_HEADER_ROWS) {
    throw new InputError(
      `${source}: it has ${count(lines)} rows, and the most is ${count(kind.mostRows)}`,
    );
  }
  const split = splitRows(text);
  const rows = withoutEmptyEdges(split.rows).filter(({ cells }) => !SUMMARY.test(cells[0] ?? ''));
  const last = rows.findLast(({ cells }) => cells.some(isNumeric));
  const first = last ? rows.findIndex((row) => row === last || !isHeading(row, last, kind)) : -1;
  if (first < 0) throw new InputError(`${source}: it holds no numbers`);

  const body = rows.slice(first);
  const width = body[0].cells.length;
  const ragged = body.find(({ cells }) => cells.length !== width);
  if (ragged) {
    throw new InputError(
      `${source}:${ragged.line}: this row has ${ragged.cells.length} cells and line ${body[0].line} has ${width}; fill in the empty cell, or remove a row that is not data`,
    );
  }
  const headings = rows.slice(0, first).map(({ cells }) => cells);
  const above = headings.findLast((cells) => cells.some(isText) || cells.some(isNumeric)) ?? [];
  // A header may lack a cell for the labels.
  const titleOf = (column: number): string | undefined => above[column + above.length - width];
  const columns = valueColumns(body, kind).filter((column) => !SUMMARY.test(titleOf(column) ?? ''));
  const readNumber = numberReader(
    body.flatMap(({ cells }) => columns.map((column) => cells[column])),
  );
  const values = body.map(({ cells, line }) =>
    columns.map((column) => {
      const value = readNumber(cells[column]);
      if (typeof value === 'number') return value;
      throw new InputError(`${source}:${line}: column ${column + 1} ${value}`);
    }),
  );
  const header = columns.map(titleOf);
  return {
    values,
    header: header.every((title) => title !== undefined) ? header : undefined,
    notes: [...split.comments, ...headings.flat()].join(' '),
  };
}

/** Spreadsheets write the empty columns on either side of a table. */
function withoutEmptyEdges(rows: readonly Row[]): Row[] {
  let [start, end] = [Infinity, 0];
  for (const { cells } of rows) {
    if (!cells.some(isNumeric) && cells.filter(Boolean).length < 2) continue;
    start = Math.min(start, cells.findIndex(Boolean));
    end = Math.max(end, cells.findLastIndex(Boolean) + 1);
  }
  return rows.map((row) => ({ ...row, cells: row.cells.slice(start, end) }));
}

/** Judged against the last row of data. A row of data with a bad cell must not pass for a heading. */
function isHeading({ cells }: Row, last: Row, kind: TableKind): boolean {
  const labels = last.cells.findIndex((cell) => !isText(cell));
  const data = cells.slice(labels);
  if (labels > 0 && !data.some(isText)) {
    const pattern = (label: string): string => label.replace(/\d+/g, '#');
    const isLabelledAlike = /\d/.test(cells[0]) && pattern(cells[0]) === pattern(last.cells[0]);
    if (isLabelledAlike || data.some((cell) => cell !== '' && isMissing(cell))) return false;
    // A title with a comma in it, such as "Site 4, 2026".
    if (
      last.cells.some(kind.mayBeValue) &&
      !data.some(kind.mayBeValue) &&
      cells.filter(Boolean).length < last.cells.length
    )
      return true;
  }
  if (!cells.some(isNumeric)) return cells.some(isText) || !cells.some(Boolean);
  const isNumberedHeader = isNumeric(cells[0])
    ? kind.hasNumberedHeader && isCounting(cells)
    : isCounting(cells.slice(1)) && (kind.hasNumberedHeader || cells[0] === '');
  if (isNumberedHeader) return true;
  // Its label has more cells than the last row's, as when spaces both separate and stand in it.
  const tail = cells.slice(labels - last.cells.length);
  const endsInValues =
    tail.every((cell) => isNumeric(cell) && kind.mayBeValue(cell)) && !isCounting(tail);
  if (labels > 0 && endsInValues) return false;
  const textShare = data.filter(isText).length / data.length;
  if (cells.length !== last.cells.length)
    return textShare > 0.5 || (labels === 0 && isText(cells[0])) || isText(data[0] ?? '');
  return (
    isText(data[0]) && (textShare > 0.5 || (data.length > 2 && isCounting(data.filter(isNumeric))))
  );
}

/** All but the columns of labels or remarks, and one that numbers the rows. */
function valueColumns(body: readonly Row[], kind: TableKind): number[] {
  const cellsOf = (column: number): string[] => body.map(({ cells }) => cells[column]);
  // A number with a typing error or a strange unit is no label.
  const isWords = (cell: string): boolean =>
    isText(cell) && !/^[+.,\p{Pd}]|^[\p{N}\p{P}]+\s*\S{0,3}$/u.test(cell);
  const columns = [...body[0].cells.keys()].filter((column) => {
    const filled = cellsOf(column).filter(Boolean);
    return filled.length === 0 || !filled.every(isWords);
  });
  const hasIndex = columns.length > 1 && kind.isIndex(cellsOf(columns[0]), columns.length);
  return hasIndex ? columns.slice(1) : columns;
}

/** Settles what commas and points mean in this file. The reader gives a number, or what is wrong. */
function numberReader(cells: readonly string[]): (cell: string) => number | string {
  const withComma = cells.filter((cell) => cell.includes(',') && isNumeric(cell));
  const mayBeThousands = withComma.every((cell) =>
    /^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/.test(cell),
  );
  const hasPoints = cells.some((cell) => cell.includes('.'));
  const commaIsDecimal = withComma.length > 0 && !(mayBeThousands && hasPoints);
  const isAmbiguous = commaIsDecimal && mayBeThousands && withComma.length < cells.length;
  return (cell) => {
    if (isMissing(cell))
      return `is ${cell === '' ? 'empty' : show(cell)}; every cell needs a finite number, not NaN or a blank`;
    if (isAmbiguous && cell.includes(','))
      return `is ambiguous, got ${show(cell)}; write decimals with a point, and no separator for thousands`;
    if (
      commaIsDecimal &&
      isNumeric(cell) &&
      cell.includes('.') &&
      !/^[+-]?\d{1,3}(?:\.\d{3})+,\d+$/.test(cell)
    ) {
      return `has a point, got ${show(cell)}, but other cells have decimal commas; use one of them throughout`;
    }
    const value = Number(
      commaIsDecimal ? cell.replaceAll('.', '').replace(',', '.') : cell.replaceAll(',', ''),
    );
    return isNumeric(cell) && Number.isFinite(value)
      ? value
      : `must be a number, got ${show(cell)}`;
  };
}
