import { count, InputError, LIMITS, show } from '@libs/common';
import { openTable } from './formats/open.js';
import type { Wanted } from './formats/variables.js';
import { numberedPattern, userColumns } from './gain-columns.js';
import { checkGains, inDecibels, refuseOverNoise } from './gain-units.js';
import { isLongHeader, readLongTable, mayBeLong } from './long-gains.js';
import type { Grid } from './table/cell.js';
import { readNumbers, refuseCell } from './table/numbers.js';
import type { TableKind } from './table/shape.js';
import {
  type Column,
  describeReading,
  findTable,
  nameOf,
  refuseSecondTable,
  type Table,
} from './table/table.js';
import { nodeNamedBy } from './table/words.js';

export interface Gains {
  /** A row for each AP, a column for each user. A blocked link is -Infinity. */
  readonly gainsDb: number[][];
  /** The line that says what was read. */
  readonly reading: string;
  readonly warnings: string[];
}

export interface GainOptions {
  /** The user vouches that large gains are not relative to the noise. */
  readonly absolute?: boolean;
}

const GAINS: TableKind = {
  values: 'negative',
  isHeader: (titles) => isLongHeader(titles) || numberedPattern(titles) !== undefined,
};

export const WANTED_GAINS: Wanted = {
  names: ['gainsDb', 'gains'],
  isHeader: isLongHeader,
  likeColumns: (keys) => {
    if (isLongHeader(keys)) return 2;
    const numbered = keys.filter((key) => /\d/.test(key));
    if (numbered.some((key) => nodeNamedBy(key) === 'user' || /^u\d+$/i.test(key))) return 1;
    return numbered.some((key) => nodeNamedBy(key) === 'ap') ? -1 : 0;
  },
  mostRows: (firstLines) => (mayBeLong(firstLines) ? LIMITS.links : LIMITS.antennas),
  readsFlatList: false,
};

export function readGainsFile(path: string, options?: GainOptions): Gains {
  return readGains(openTable(path, WANTED_GAINS), options);
}

/** Gains from a matrix, or from a long table of AP, user and gain. */
export function readGains(grid: Grid, { absolute }: GainOptions = {}): Gains {
  const table = findTable(grid, GAINS);
  const long = readLongTable(table);
  if (!long) refuseSecondTable(table);
  const columns = long ? [long.column] : userColumns(table, GAINS);
  refuseComplex(table, columns);
  const { byColumn, unit, warnings } = inDecibels(
    table,
    columns,
    readNumbers(table, columns, GAINS),
  );
  const gainsDb =
    long?.arrange(byColumn[0]) ?? table.lines.map((_, row) => byColumn.map((gains) => gains[row]));
  if (gainsDb.length > LIMITS.antennas)
    throw new InputError(
      `${table.source}: it has ${count(gainsDb.length)} APs, and the most is ${count(LIMITS.antennas)}`,
    );
  checkGains(gainsDb, table.source);
  if (!absolute) refuseOverNoise(gainsDb, table.source);
  if (!absolute && !long) refuseUnlikeLines(table, columns, gainsDb);
  const size = `${counted(gainsDb.length, 'AP')} and ${counted(gainsDb[0].length, 'user')}`;
  const blocked = gainsDb.reduce(
    (sum, row) => sum + row.filter((gain) => gain === -Infinity).length,
    0,
  );
  const what = [
    [size, orderOf(long?.users ?? columns.map(({ title }) => title))].join(' ').trim(),
    long && 'a row for each link',
    unit,
    blocked > 0 && `with ${counted(blocked, 'blocked link')}`,
  ];
  return { gainsDb, warnings, reading: describeReading(table, what.filter(Boolean).join(', ')) };
}

/** Results list the users in this order. */
function orderOf(users: readonly string[]): string {
  return users.length > 1 && users[0] ? `(${show(users[0])} to ${show(users.at(-1))})` : '';
}

function counted(size: number, noun: string): string {
  return `${count(size)} ${noun}${size === 1 ? '' : 's'}`;
}

function refuseComplex(table: Table, columns: readonly Column[]): void {
  for (const column of columns) {
    const row = column.cells.findIndex(({ imaginary }) => imaginary);
    if (row >= 0)
      refuseCell(
        table,
        column,
        row,
        'is complex, as a channel h is; give its mean gain in dB, 10·log10(|h|²)',
      );
  }
}

/** Among negative gains, a whole row or column from 0 up is more likely ids, heights or the like. */
function refuseUnlikeLines(
  { source, lines }: Table,
  columns: readonly Column[],
  gainsDb: readonly number[][],
): void {
  const user = columns.findIndex((_, k) => gainsDb.every((row) => row[k] >= 0));
  const ap = gainsDb.findIndex((row) => row.every((gain) => gain >= 0));
  const [place, node] =
    user >= 0
      ? [`${source}: ${nameOf(columns[user])}`, 'a user']
      : [`${source}:${lines[ap]}: this row`, 'an AP'];
  if (user < 0 && ap < 0) return;
  throw new InputError(
    `${place} has no negative number, so it may be ${node} with no loss, or hold something other than gains; remove it, or add --absolute to take it as gains`,
  );
}
