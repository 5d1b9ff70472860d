import { InputError, plainWord, show } from '@libs/common';
import { type Cell, parseCell, EMPTY, type Grid, isFilled } from '../table/cell.js';
import { checkRows, checkSize } from '../table/size.js';
import { startsAsComment } from '../table/split.js';
import { nodeMentionedIn } from '../table/words.js';
import { statementsOn } from './statements.js';

/** A variable of a .mat or .npz file, a key of a JSON object, or a sheet of a workbook. */
export interface Variable {
  readonly name: string;
  /** Its length in each dimension. Nothing if it holds no numbers. */
  readonly size?: readonly number[];
  /** What it says, if it holds text. */
  readonly text?: string;
  /** Whether it may have a header, as a sheet may. */
  readonly isSheet?: boolean;
  /** Called only for a size within the limit, of one or two dimensions. */
  readonly cellAt: (row: number, column: number) => Cell;
}

/** What a file is opened for. */
export interface Wanted {
  /** Of several variables, one with such a name is taken. */
  readonly names: readonly string[];
  /** The nodes that its rows are of, where a table of the others would look alike. */
  readonly node?: 'ap' | 'user';
  /** Whether vectors of these names are the columns of one table. */
  readonly isHeader: (titles: readonly string[]) => boolean;
  /** How surely these keys are those of columns, beside the others. Below 0, they are of rows. */
  readonly likeColumns: (keys: readonly string[], others: readonly string[]) => number;
  /** The most rows of a table that starts with these lines. */
  readonly mostRows: (firstLines: string) => number;
  /** A flat list is one position, but may be the gains of one AP or of one user. */
  readonly readsFlatList: boolean;
}

const NODES = { ap: 'APs', user: 'users' };
const MOST_NAMES_SHOWN = 5;
const MOST_TEXT_BYTES = 1200;

const cellsIn = ({ size }: Variable): number => size?.reduce((a, b) => a * b, 1) ?? 0;

export function notNumbers(name: string, text?: string): Variable {
  return { name, text, cellAt: () => EMPTY };
}

/** Latin letters of one, two or four bytes each, in either byte order. */
export function textVariable(name: string, bytes: Buffer): Variable {
  return notNumbers(name, bytes.toString('latin1', 0, MOST_TEXT_BYTES).replaceAll('\0', '').trim());
}

/** The table among the variables of a file: the one that is asked for, or the only one it can be. */
export function chooseGrid(
  all: readonly Variable[],
  source: string,
  wanted: Wanted,
  asked?: string,
): Grid {
  const tables = all.filter((variable) => cellsIn(variable) > (all.length > 1 ? 1 : 0));
  const isCalled =
    (names: readonly string[]) =>
    (variable: Variable): boolean =>
      names.some((name) => plainWord(name) === plainWord(variable.name));
  const isField = ({ name }: Variable): boolean =>
    wanted.names.some((known) => plainWord(name).endsWith(`.${plainWord(known)}`));
  const exact = all.filter(({ name }) => name === asked);
  const choices =
    asked === undefined
      ? [tables, tables.filter(isCalled(wanted.names)), tables.filter(isField)]
      : [exact, all.filter(isCalled([asked]))];
  const chosen =
    choices.find(({ length }) => length === 1) ??
    (asked === undefined ? columnsAmong(tables, wanted) : undefined);
  if (!chosen) {
    const example = `${source}:${tables.at(0)?.name.slice(0, 60)}`;
    const others =
      tables.length > 0
        ? `it holds ${listed(tables)}; name one, as in ${example}`
        : 'it holds no matrix of numbers; save a full matrix, and not a table, a cell array or a sparse one';
    throw new InputError(
      `${source}: ${asked === undefined ? '' : `it has no ${show(asked)}: `}${others}`,
    );
  }
  const variable = chosen.length > 1 ? sideBySide(chosen) : chosen[0];
  if (asked === undefined) refuseOtherNode(variable, source, wanted);
  const passed = all.filter((other) => !chosen.includes(other));
  return {
    source,
    name: variable.name,
    isBare: !variable.isSheet,
    passedOver: passed.length > 0 ? [listed(passed)] : [],
    ...statementsOn(chosen, passed, source),
    rows: readRows(variable, source, wanted),
  };
}

function refuseOtherNode({ name }: Variable, source: string, { node }: Wanted): void {
  const named = nodeMentionedIn(name);
  if (!node || !named || named === node) return;
  throw new InputError(
    `${source}: ${show(name)} sounds like ${NODES[named]}, and ${NODES[node]} are wanted; if it is the right table, name it, as in ${source}:${name.slice(0, 60)}`,
  );
}

function listed(variables: readonly Variable[]): string {
  const names = variables
    .slice(0, MOST_NAMES_SHOWN)
    .map(({ name }) => show(name))
    .join(', ');
  return variables.length > MOST_NAMES_SHOWN
    ? `${names} and ${variables.length - MOST_NAMES_SHOWN} more`
    : names;
}

/** Vectors such as x and y, which are the columns of a table. */
function columnsAmong(
  tables: readonly Variable[],
  wanted: Wanted,
): readonly Variable[] | undefined {
  const isColumn = (variable: Variable): boolean =>
    !variable.isSheet &&
    cellsIn(variable) === cellsIn(tables[0]) &&
    (variable.size ?? []).length <= 2 &&
    (variable.size ?? []).includes(cellsIn(variable));
  return tables.every(isColumn) && wanted.isHeader(tables.map(({ name }) => name))
    ? tables
    : undefined;
}

function sideBySide(vectors: readonly Variable[]): Variable {
  return {
    name: '',
    isSheet: true,
    size: [cellsIn(vectors[0]) + 1, vectors.length],
    cellAt: (row, column) => {
      const { name, size, cellAt } = vectors[column];
      if (row === 0) return parseCell(name);
      return size?.[0] === 1 ? cellAt(0, row - 1) : cellAt(row - 1, 0);
    },
  };
}

function readRows(variable: Variable, source: string, wanted: Wanted): Grid['rows'] {
  const { name, size, cellAt, isSheet } = variable;
  const refuse = (reason: string): never => {
    throw new InputError(`${source}: ${name ? show(name) : 'it'} ${reason}`);
  };
  if (!size || cellsIn(variable) === 0) return refuse('is no full matrix of numbers');
  if (size.length > 2)
    refuse(`has the size ${size.slice(0, 8).join('×')}; give a matrix, of two dimensions`);
  const isFlat = size.length === 1 && size[0] > 1 && cellAt(0, 0).imaginary === undefined;
  if (isFlat && !wanted.readsFlatList)
    refuse(
      'is a flat list, which may be one AP or one user; give a list of rows, as in [[-100, -110]] or [[-100], [-110]]',
    );
  const [height = 1, width = 1] = isFlat ? [1, size[0]] : size;
  checkSize({ cells: height * width, columns: width }, source);
  const rowAt = (row: number): Cell[] =>
    Array.from({ length: width }, (_, column) =>
      isFlat ? cellAt(column, 0) : cellAt(row, column),
    );
  const firstLines = Array.from({ length: Math.min(height, 20) }, (_, row) =>
    rowAt(row)
      .slice(0, 20)
      .map(({ text }) => text)
      .join(),
  );
  checkRows(height, wanted.mostRows(firstLines.join('\n')), source);
  return Array.from({ length: height }, (_, row) => {
    const cells = rowAt(row);
    const isComment = isSheet && startsAsComment(cells[0].text);
    return {
      line: row + 1,
      cells,
      comment: isComment ? cells.map(({ text }) => text).join(',') : undefined,
    };
  }).filter(({ cells }) => !isSheet || cells.some(isFilled));
}
