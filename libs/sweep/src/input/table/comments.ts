import { InputError } from '../../base/input-error.js';
import { show } from '../../base/phrases.js';
import { type Grid, isNumber, type Row } from './cell.js';
import { isLabelledAlike, labelOf, type Shape, valuesIn } from './shape.js';
import { HASH_NUMBER } from './words.js';

/** Tells comments, and rows that were commented out, from rows whose label starts with #. */
export function settleComments(
  { rows, source }: Grid,
  shape: Shape,
): { rows: Row[]; comments: Row[] } {
  const settled = { rows: [] as Row[], comments: [] as Row[] };
  for (const row of rows) {
    const isComment = row.comment !== undefined && !hasHashLabel(row, shape, source);
    settled[isComment ? 'comments' : 'rows'].push(row);
  }
  return settled;
}

function hasHashLabel(row: Row, shape: Shape, source: string): boolean {
  const { text } = row.cells[0];
  const mayBeRow =
    text.startsWith('#') &&
    !isNumber(labelOf(shape.typical, shape)) &&
    valuesIn(row, shape).some(isNumber);
  if (!mayBeRow) return false;
  if (HASH_NUMBER.test(text) || isLabelledAlike(text, shape)) return true;
  if (!valuesIn(row, shape).every(isNumber) || row.cells.length !== shape.typical.cells.length)
    return false;
  if (/^#(?:#|\s+\D|$)/.test(text) || isLabelledAlike(text.slice(1), shape)) return false;
  throw new InputError(
    `${source}:${row.line}: ${show(text)} may be a label, or a row that is commented out; remove the #, or start the line with ##`,
  );
}
