import type { Position } from '@libs/cellfree';
import { InputError } from '../base/input-error.js';
import { LIMITS } from '../keys/limits.js';
import { isNumeric } from './cells.js';
import { parseTable } from './table.js';

const OTHER_UNIT =
  /(?<![a-z])(lat|latitude|lon|lng|longitude|deg|degrees|km|kilomet\w+|ft|feet)(?![a-z])/i;
/** A title may speak of a 1 km square. */
const OTHER_UNIT_IN_NOTES = new RegExp(`(?<![\\d.] ?)${OTHER_UNIT.source}`, 'i');

/** Pairs of x and y in metres. A header may name the columns in any order. */
export function parsePositions(text: string, source: string): Position[] {
  const {
    values,
    header = [],
    notes,
  } = parseTable(text, source, {
    mostRows: LIMITS.antennas,
    hasNumberedHeader: false,
    mayBeValue: isNumeric,
    isIndex: (column, width) =>
      width === 3 &&
      column.every((cell, i) => cell === String(Number(column[0]) + i)) &&
      (column.length > 1 || Number(column[0]) <= 1),
  });
  const otherUnit = OTHER_UNIT.exec(header.join(' ')) ?? OTHER_UNIT_IN_NOTES.exec(notes);
  if (otherUnit) {
    throw new InputError(
      `${source}: its header says "${otherUnit[1]}"; positions must be x and y in metres`,
    );
  }
  if (/^0[,;\t]1\n/.test(text)) {
    throw new InputError(
      `${source}:1: 0 and 1 may be the header of pandas or a position; put a header x,y in its place or above it`,
    );
  }
  const named = ['x', 'y'].map((axis) =>
    header.findIndex((cell) => new RegExp(`(?<![a-z])${axis}m?(?![a-z])`, 'i').test(cell)),
  );
  const [x, y] = named.includes(-1) || named[0] === named[1] ? [0, 1] : named;
  if (values[0].length !== 2 && (named.includes(-1) || values[0].length < 2)) {
    const hint =
      values.length === 2
        ? 'it looks transposed: give a row for each node'
        : 'remove the others, or name x and y in a header';
    throw new InputError(
      `${source}: positions have 2 columns, x and y, got ${values[0].length}; ${hint}`,
    );
  }
  return values.map((row) => [row[x], row[y]]);
}

export function isTableText(value: unknown): value is `${string}\n${string}` {
  return typeof value === 'string' && value.includes('\n');
}
