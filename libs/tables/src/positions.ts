import type { Position } from '@libs/cellfree';
import { count, InputError, LIMITS, show } from '@libs/common';
import type { Wanted } from './formats/variables.js';
import { inMetres } from './position-units.js';
import { type Grid, isCounting, isFilled, isNumber, isWhole, isWord } from './table/cell.js';
import { readNumbers } from './table/numbers.js';
import type { TableKind } from './table/shape.js';
import {
  type Column,
  describeReading,
  findTable,
  nameOf,
  passOver,
  refuseSecondTable,
  type Table,
} from './table/table.js';
import {
  AXES,
  COMPASS,
  isApWord,
  isDegrees,
  isLabelWord,
  isNoAxis,
  isOtherQuantity,
  isUnit,
  isUserWord,
  nodeNamedBy,
  splitWords,
} from './table/words.js';

type Axis = keyof typeof AXES;

const POSITIONS: TableKind = {
  values: 'any',
  isHeader: (titles) => axesIn(titles) !== undefined,
};

export function wantedPositions(key: string): Wanted {
  return {
    names: key === 'userPositions' ? [key, 'uePositions'] : [key],
    node: key === 'userPositions' ? 'user' : 'ap',
    isHeader: POSITIONS.isHeader,
    likeColumns: (keys, others) => {
      if (POSITIONS.isHeader(keys)) return 2;
      // Three may be x, y and a height.
      const areNodes = others.length !== 3 && others.every((key) => /\d/.test(key));
      return Number(keys.join() === '0,1' && areNodes);
    },
    mostRows: () => LIMITS.antennas,
    readsFlatList: true,
  };
}

/** Pairs of x and y in metres, and the line that says what was read. */
export function readPositions(grid: Grid): { positions: Position[]; reading: string } {
  const table = findTable(grid, POSITIONS);
  refuseSecondTable(table);
  refuseMixedNodes(table);
  const { columns, pairs } = complexPairs(table) ?? realPairs(table);
  const { positions, unit } = inMetres(table, columns, pairs);
  const size = `${count(positions.length)} ${positions.length === 1 ? 'position' : 'positions'}`;
  return { positions, reading: describeReading(table, `${size} in ${unit}`) };
}

interface Pairs {
  readonly columns: readonly Column[];
  readonly pairs: Position[];
}

function refuseMixedNodes({ source, columns }: Table): void {
  for (const column of columns.filter(({ cells }) => cells.every(isWord))) {
    const nodes = column.cells.map(({ text }) => nodeNamedBy(text));
    if (!nodes.includes('ap') || !nodes.includes('user') || nodes.includes(undefined)) continue;
    throw new InputError(
      `${source}: by ${nameOf(column)}, it holds both APs and users; give each kind its own file`,
    );
  }
}

/** The words by which these titles name both axes. */
function axesIn(titles: readonly string[]): typeof AXES | undefined {
  return [AXES, COMPASS].find((axes) =>
    ['x', 'y'].every((axis) => titles.some((title) => axisOf(title, axes) === axis)),
  );
}

function axisOf(title: string, axes = AXES): Axis | undefined {
  const words = splitWords(title);
  const [isX, isY] = [axes.x, axes.y].map((axis) => words.some((word) => axis.test(word)));
  return isX === isY ? undefined : isX ? 'x' : 'y';
}

/** x + iy, in a column or in one row. MATLAB writes a position on the x axis as a real number. */
function complexPairs(table: Table): Pairs | undefined {
  const isComplex = ({ cells }: Column): boolean =>
    cells.some(({ imaginary }) => imaginary !== undefined);
  // 2i and 3j may be labels.
  const complex = table.columns.filter(isComplex).filter(({ cells }) => !cells.some(isWord));
  if (complex.length === 0 || namedColumns(table)) return undefined;
  const isOneRow = table.lines.length === 1 && complex.length > 1;
  if (!isOneRow && complex.length > 1) {
    throw new InputError(
      `${table.source}: it has ${complex.length} columns of complex numbers; give one, with x + iy for each node`,
    );
  }
  const columns = isOneRow
    ? table.columns.filter(({ cells }) => !isWord(cells[0]) && isFilled(cells[0]))
    : complex;
  passOverOthers(table, columns, 'not x + iy');
  const pairs = readNumbers(table, columns, POSITIONS).flatMap((xs, i) =>
    xs.map((x, row): Position => [x, columns[i].cells[row].imaginary ?? 0]),
  );
  return { columns, pairs };
}

function realPairs(table: Table): Pairs {
  const columns = namedColumns(table) ?? unnamedColumns(table);
  const [xs, ys] = readNumbers(table, columns, POSITIONS);
  passOverOthers(table, columns, 'not x or y');
  return { columns, pairs: xs.map((x, row) => [x, ys[row]]) };
}

function passOverOthers(table: Table, used: readonly Column[], reason: string): void {
  const kept = new Set(used);
  for (const column of table.columns.filter((each) => !kept.has(each))) {
    const { cells } = column;
    passOver(
      table,
      column,
      isCounting(cells, 'anywhere') ? 'an index' : cells.some(isWord) ? 'text' : reason,
    );
  }
}

/** The columns that the header calls x and y. Of x and x_error, it is the one with no other word. */
function namedColumns({ columns, source }: Table): Column[] | undefined {
  const axes = axesIn(columns.map(({ title }) => title));
  if (!axes) return undefined;
  return (['x', 'y'] as const).map((axis) => {
    const named = columns.filter(({ title }) => axisOf(title, axes) === axis);
    const numeric = named.filter(({ cells }) => cells.some(isNumber));
    const plain = numeric.filter(
      ({ title }) => splitWords(title).filter((word) => !isUnit(word)).length === 1,
    );
    const unlikeIndex = plain.filter(({ title, cells }) => title !== 'n' || !isCounting(cells));
    const chosen = [named, numeric, plain, unlikeIndex].find(({ length }) => length === 1);
    if (chosen) return chosen[0];
    throw new InputError(
      `${source}: both ${nameOf(named[0])} and ${nameOf(named[1])} may be ${axis}; remove or rename one`,
    );
  });
}

/** Without names, x and y are the two columns that are left once labels and an index are out. */
function unnamedColumns(table: Table): Column[] {
  const { source, lines, notes } = table;
  const refuse = (reason: string): never => {
    throw new InputError(`${source}: ${reason}`);
  };
  const degrees = table.columns.filter(({ title }) => splitWords(title).some(isDegrees));
  if (degrees.length > 1) return degrees.slice(0, 2);
  const byRow = table.columns.find(({ cells }) => axesIn(cells.map(({ text }) => text)) === AXES);
  const columns = table.columns.filter((column) => !isText(column));
  const isIndex = ({ cells }: Column): boolean => isCounting(cells, 'anywhere');
  const needed = columns.length > 0 && isIndex(columns[0]) ? 3 : 2;
  while (columns.length > needed && isNamedOtherwise(columns[columns.length - 1])) columns.pop();
  if (columns.length === 3 && isNamedOtherwise(columns[0]) && columns[0].cells.every(isWhole)) {
    columns.shift();
  } else if (columns.length === 3 && isIndex(columns[0])) {
    if (lines.length > 1 && new Set(columns[2].cells.map(({ value }) => value)).size === 1)
      refuse('its columns may be an index, x and y, or x, y and a height; name them in a header');
    columns.shift();
  }
  const other = columns.find(({ title }) => isNoAxis(splitWords(title)[0]));
  if (other && columns.length === 2)
    refuse(`${nameOf(other)} does not sound like x or y; name both in a header`);
  if (columns.length !== 2 || (byRow && lines.length <= 3)) {
    const isTransposed = (lines.length === 2 && columns.length > 2) || byRow !== undefined;
    const fix = isTransposed
      ? 'it looks transposed: give a row for each node, or name x and y in a header'
      : 'name x and y in a header';
    refuse(
      `positions have a column for x and one for y, got ${columns.length} columns of numbers; ${fix}`,
    );
  }
  const [first, second] = columns.map(({ title }) => axisOf(title) ?? axisOf(title, COMPASS));
  const swapping = notes.find((note) =>
    splitWords(note)
      .filter((word) => word === 'x' || word === 'y')
      .join('')
      .startsWith('yx'),
  );
  if (first === 'y' || second === 'x' || swapping !== undefined) {
    const said = swapping ?? columns.map(({ title }) => title).join(', ');
    refuse(`by ${show(said)}, y may come before x; name both in a header`);
  }
  return columns;
}

function isText({ cells }: Column): boolean {
  const filled = cells.filter(isFilled);
  return (
    filled.length === 0 ||
    (!filled.some(isNumber) && filled.some((cell) => isWord(cell) || /^\d+[A-Z]$/.test(cell.text)))
  );
}

function isNamedOtherwise({ title }: Column): boolean {
  const words = splitWords(title).filter((word) => !isUnit(word));
  const isNode = (word: string): boolean => isApWord(word) || isUserWord(word);
  const isLabel = words.every((word) => isLabelWord(word) || isNode(word)) && !/\d/.test(title);
  return (
    title === '#' ||
    (words.length > 0 && !axisOf(title) && (isLabel || words.some(isOtherQuantity)))
  );
}

export function isTableText(value: unknown): value is `${string}\n${string}` {
  return typeof value === 'string' && value.includes('\n');
}
