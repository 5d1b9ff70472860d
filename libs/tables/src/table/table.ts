import { counted, InputError, show } from '@libs/common';
import {
  type Cell,
  EMPTY,
  type Grid,
  isCounting,
  isFilled,
  isNumber,
  isWord,
  type Row,
  type StatedUnit,
} from './cell.js';
import { secondHeading, settleComments } from './comments.js';
import { findBody } from './headings.js';
import { findShape, type TableKind } from './shape.js';
import { splitLine } from './split.js';
import { withoutSummaryRows } from './summaries.js';
import { isUnit, isUnitWord, splitWords } from './words.js';

export interface Column {
  /** From 1. */
  readonly number: number;
  /** Empty where the header has nothing for it. */
  readonly title: string;
  readonly cells: readonly Cell[];
}

/** The rows of data in a file. Its columns have no role yet. */
export interface Table {
  readonly source: string;
  readonly delimiter?: string;
  readonly name?: string;
  /** The line of each row. */
  readonly lines: readonly number[];
  readonly columns: readonly Column[];
  /** Titles, comments and footers, a line each. */
  readonly notes: readonly string[];
  /** A comment that may divide it in two. */
  readonly secondHeading?: Row;
  /** Those that stand outside its columns. */
  readonly units: readonly StatedUnit[];
  /** In words. Each later stage adds what it leaves out. */
  readonly passedOver: string[];
}

const MOST_PHRASES = 8;

export function findTable(grid: Grid, kind: TableKind): Table {
  const { source, delimiter, name } = grid;
  refuseScaleFactor(grid);
  const shape = findShape(grid, kind);
  const { rows, comments } = settleComments(grid, shape);
  const { titles, header, body, footers } = grid.isBare
    ? { titles: [], header: [], body: rows, footers: [] }
    : findBody(rows, shape, source);
  const summaries = withoutSummaryRows(body, shape, source);
  const columns = readColumns(summaries.rows, source);

  const commentAbove = comments.findLast(({ line }) => line < body[0].line);
  const named =
    header.length > 0
      ? titlesFor(columns, mergedTitles(header), kind, delimiter)
      : titlesInComment(columns, commentAbove, kind, delimiter);
  const unused = named ? [] : header;
  const remarks = comments.filter(
    (comment) => !named || header.length > 0 || comment !== commentAbove,
  );
  return {
    source,
    delimiter,
    name,
    lines: summaries.rows.map(({ line }) => line),
    columns: columns.map((column, i) => ({ ...column, title: named?.[i] ?? '' })),
    notes: [...(grid.notes ?? []), ...[...remarks, ...titles, ...unused, ...footers].map(textOf)],
    secondHeading: secondHeading(comments, body, shape, delimiter),
    units: [...(grid.units ?? []), ...looseUnits(header, named, columns)],
    passedOver: [
      ...(grid.passedOver ?? []),
      ...onLines('title', [...titles, ...unused]),
      ...(named ? ['the header'] : []),
      ...onLines('comment', remarks),
      ...summaries.passedOver,
      ...onLines('footer', footers),
    ],
  };
}

/** MATLAB prints "1.0e+02 *" above a matrix, whose numbers it then rounds to four decimals. */
function refuseScaleFactor({ rows, source }: Grid): void {
  const row = rows.find(
    (each) => each.cells.length <= 2 && /^1[.,]0+e[+-]\d+\s*\*\s*$/i.test(textOf(each)),
  );
  if (!row) return;
  throw new InputError(
    `${source}:${row.line}: ${show(textOf(row))} is the scale factor of a matrix that MATLAB printed and rounded; save it with writematrix or save`,
  );
}

/** Not for a long table, in which each row says where it belongs. */
export function refuseSecondTable({ source, secondHeading: row }: Table): void {
  if (!row) return;
  throw new InputError(
    `${source}:${row.line}: ${show(row.comment)} may head a second table, or be a remark within one; give each table its own file, or remove the line`,
  );
}

/** The one line that says what was read. */
export function describeReading({ source, name, passedOver }: Table, what: string): string {
  const more = passedOver.length - MOST_PHRASES;
  const phrases = [...passedOver.slice(0, MOST_PHRASES), ...(more > 0 ? [`${more} more`] : [])];
  const passed = phrases.join(', ') || 'nothing';
  return `${source}: read ${name ? `${show(name)} as ` : ''}${what}; passed over ${passed}`;
}

/** The units beside the table, and in a column that is called so, or has no title and nothing else. */
export function listedUnits({ columns, units }: Table): string[] {
  const listing = columns.filter(({ title, cells }) =>
    title ? /^units?$/i.test(title) : cells.every(({ text }) => isUnit(text.toLowerCase())),
  );
  return [...new Set([...units, ...listing.flatMap(({ cells }) => cells)].map(({ text }) => text))];
}

export function nameOf({ number, title }: Column): string {
  return `column ${title ? show(title) : number}`;
}

/** Says that a column is left out, and why. */
export function passOver(table: Table, column: Column, reason: string): void {
  table.passedOver.push(`${nameOf(column)} (${column.cells.some(isFilled) ? reason : 'empty'})`);
}

function textOf({ comment, cells }: Row): string {
  return comment ?? cells.map(({ text }) => text).join(' ');
}

function onLines(what: string, rows: readonly Row[]): string[] {
  if (rows.length === 0) return [];
  const [first, last] = [rows[0].line, rows[rows.length - 1].line];
  return [
    rows.length === 1
      ? `a ${what} on line ${first}`
      : `${rows.length} ${what}s between lines ${first} and ${last}`,
  ];
}

/** Rows may differ in length only by remarks after their last number. */
function readColumns(rows: readonly Row[], source: string): Column[] {
  const endOf = ({ cells }: Row): number => cells.findLastIndex(isNumber) + 1;
  const longest = rows.reduce((a, b) => (endOf(b) > endOf(a) ? b : a));
  const end = endOf(longest);
  const short = rows.find(({ cells }) => cells.length < end);
  if (short) {
    const [first, second] = short.line < longest.line ? [short, longest] : [longest, short];
    throw new InputError(
      `${source}:${second.line}: this row has ${counted(second.cells.length, 'cell')} and line ${first.line} has ${first.cells.length}; fill in the empty cell, or remove a row that is not data`,
    );
  }
  // What follows the numbers matters only while most rows have it.
  const lengths = rows.map(({ cells }) => cells.length).sort((a, b) => a - b);
  return Array.from({ length: Math.max(end, lengths[lengths.length >> 1]) }, (_, i) => ({
    number: i + 1,
    title: '',
    cells: rows.map(({ cells }) => cells[i] ?? EMPTY),
  }));
}

/** A unit in the header that stands over no numbers, as in "x,y,(km)". */
function looseUnits(
  header: readonly Row[],
  named: readonly string[] | undefined,
  columns: readonly Column[],
): StatedUnit[] {
  if (header.length === 0 || !named) return [];
  const taken = new Set(named.filter((_, i) => columns[i].cells.some(isNumber)));
  return mergedTitles(header)
    .filter((text) => text !== '' && !taken.has(text) && splitWords(text).every(isUnitWord))
    .map((text) => ({ text, isSure: false }));
}

/** A row of names and a row of units make one title for each column. */
function mergedTitles([names, ...below]: readonly Row[]): string[] {
  return names.cells.map(({ text }, i) =>
    [text, ...below.map(({ cells }) => cells[i]?.text ?? '')].join(' ').trim(),
  );
}

/**
 * A title for each column, if the header can be laid over them. R writes none for its row names,
 * and between spaces a name of two words makes the header longer than the rows.
 */
function titlesFor(
  columns: readonly Column[],
  titles: readonly string[],
  kind: TableKind,
  delimiter?: string,
): string[] | undefined {
  const extra = titles.length - columns.length;
  if (extra === 0 || (extra > 0 && delimiter !== ' ')) return titles.slice(0, columns.length);
  const hasNumbers = columns.map(({ cells }) => cells.some(isNumber));
  const mayLackTitle = ({ cells }: Column, i: number): boolean =>
    !hasNumbers[i] || (i < -extra && isCounting(cells, 'anywhere'));
  const fitting = [0, extra]
    .map((shift) => columns.map((_, i): string | undefined => titles[i + shift]))
    .filter((laid) => laid.every((title, i) => title !== undefined || mayLackTitle(columns[i], i)))
    .map((laid) => laid.map((title) => title ?? ''));
  const known = fitting.find((laid) => kind.isHeader(laid.filter((_, i) => hasNumbers[i])));
  return known ?? (extra < 0 ? fitting.at(0) : undefined);
}

/** NumPy's `savetxt` writes its header as a comment. Other comments name no columns. */
function titlesInComment(
  columns: readonly Column[],
  row: Row | undefined,
  kind: TableKind,
  delimiter = ',',
): string[] | undefined {
  const text = (row?.comment ?? '').replace(/^[#%/\s]+(?:[\w ]{1,20}:)?/, '');
  for (const separator of new Set([delimiter, ',', ' '])) {
    const cells = splitLine(text, separator);
    if (!cells.some(isWord) || cells.length > columns.length) continue;
    const titles = titlesFor(
      columns,
      cells.map((cell) => cell.text),
      kind,
      separator,
    );
    if (titles && kind.isHeader(titles)) return titles;
  }
  return undefined;
}
