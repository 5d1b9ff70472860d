import { count, InputError, LIMITS } from '@libs/common';

/** Enough for the largest network, as a matrix with labels or as a long table. */
export const MOST_CELLS = 2 * LIMITS.links;
/** A transposed matrix is still to be named as one, and a spreadsheet has 16,384 columns. */
const MOST_COLUMNS = 20_000;
const MOST_OTHER_ROWS = 1000;

function refuse(source: string, size: number, what: string, most: number): never {
  throw new InputError(`${source}: it has ${count(size)} ${what}, and the most is ${count(most)}`);
}

/** These are checked before any cell is read. */
export function checkSize(
  { cells, columns }: Record<'cells' | 'columns', number>,
  source: string,
): void {
  if (cells > MOST_CELLS) refuse(source, cells, 'cells', MOST_CELLS);
  if (columns > MOST_COLUMNS) refuse(source, columns, 'columns', MOST_COLUMNS);
}

/** With room for titles, comments and totals. */
export function checkRows(rows: number, most: number, source: string): void {
  if (rows > most + MOST_OTHER_ROWS) refuse(source, rows, 'rows', most);
}

/** A row has a digit. Remarks may run over more lines. */
export function checkLines(text: string, mostRows: number, source: string): void {
  const linesWith = (line: RegExp): number => {
    let lines = 0;
    while (line.test(text)) lines++;
    return lines;
  };
  checkRows(linesWith(/\d[^\n]*/g), mostRows, source);
  // A spreadsheet may write all of its million rows, blank as they are.
  const [filled, all] = [linesWith(/[^\s,;|"][^\n]*/g), linesWith(/\n/g)];
  if (filled > 5 * mostRows) refuse(source, filled, 'lines of text', 5 * mostRows);
  if (all > LIMITS.links) refuse(source, all, 'lines', LIMITS.links);
}
