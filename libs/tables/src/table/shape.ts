import { InputError, show } from '@libs/common';
import { type Cell, EMPTY, type Grid, isFilled, isNumber, type Row } from './cell.js';
import { HASH_NUMBER, patternOf } from './words.js';

/** What a table is meant to hold, which helps to tell its values from numbers that are labels. */
export interface TableKind {
  /** Gains are negative. A coordinate may be any number, the mean of the others too. */
  readonly values: 'negative' | 'any';
  /** Whether these are plainly the names of its columns. */
  readonly isHeader: (titles: readonly string[]) => boolean;
}

/** What a row of data looks like in one file. */
export interface Shape {
  readonly kind: TableKind;
  readonly typical: Row;
  /** Where the typical row has its values. */
  readonly places: readonly number[];
  /** Where it has its first cell. */
  readonly labelAt: number;
  /** Of its numbered labels, such as AP# for AP1. */
  readonly labelPatterns: ReadonlySet<string>;
  /** Whether a number from 0 up is therefore no value. */
  readonly isNegative: boolean;
}

/** No index, id or gain over noise is as low as this. */
const SURELY_GAIN_DB = -30;

/** The typical row is the last of those rows, alike in their count of numbers, that hold most. */
export function findShape({ rows, source }: Grid, kind: TableKind): Shape {
  const isGain = ({ value }: Cell): boolean => kind.values === 'negative' && value < SURELY_GAIN_DB;
  // Beside rows that start with a number, #2 is such a row, commented out.
  const numberedWidths = new Set(
    rows.filter(({ cells }) => cells.slice(0, 2).every(isNumber)).map(({ cells }) => cells.length),
  );
  const groups = new Map<number, { numbers: number; last: Row }>();
  for (const row of rows) {
    const { comment, cells } = row;
    if (comment && (!HASH_NUMBER.test(cells[0].text) || numberedWidths.has(cells.length))) continue;
    const size = cells.reduce((sum, cell) => sum + (isGain(cell) ? 4 : Number(isNumber(cell))), 0);
    if (size > 0) groups.set(size, { numbers: (groups.get(size)?.numbers ?? 0) + size, last: row });
  }
  const typical = [...groups.values()]
    .sort((a, b) => b.numbers - a.numbers || b.last.line - a.last.line)
    .at(0)?.last;
  if (!typical) {
    const last = rows.findLast(({ comment }) => !comment);
    const seen = last && `; line ${last.line} has ${show(last.cells.findLast(isFilled)?.text)}`;
    throw new InputError(
      `${source}: it holds no numbers${seen ?? ''}${seen?.includes('°') ? ', and degrees must be projected to metres' : ''}`,
    );
  }
  const isNegative = typical.cells.some(isGain);
  const isValue = (cell: Cell): boolean => mayBeValue(cell, { isNegative });
  const places = typical.cells.flatMap((cell, i) => (isValue(cell) ? [i] : []));
  const labelAt = typical.cells.findIndex(isFilled);
  const labels = rows
    .filter(
      ({ comment, cells }) =>
        (!comment || typical.comment) && places.every((i) => isValue(cells[i] ?? EMPTY)),
    )
    .flatMap(({ cells }) => (isNumber(cells[labelAt]) ? [] : [cells[labelAt].text]));
  const labelPatterns = new Set(labels.filter((label) => /\d/.test(label)).map(patternOf));
  return { kind, typical, places, labelAt, labelPatterns, isNegative };
}

/** The cells of a row in the places of values. */
export function valuesIn({ cells }: Row, { places }: Shape): Cell[] {
  return places.map((place) => cells[place] ?? EMPTY);
}

export function labelOf({ cells }: Row, { labelAt }: Shape): Cell {
  return cells[labelAt] ?? EMPTY;
}

export function mayBeValue(cell: Cell, { isNegative }: Pick<Shape, 'isNegative'>): boolean {
  return isNumber(cell) && (!isNegative || cell.value < 0);
}

/** Whether a label goes on from those of the data, as AP7 does from AP1. */
export function isLabelledAlike(label: string, { labelPatterns }: Shape): boolean {
  return /\d/.test(label) && labelPatterns.has(patternOf(label));
}
