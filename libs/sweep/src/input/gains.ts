import { InputError } from '../base/input-error.js';
import { count, show } from '../base/phrases.js';
import { LIMITS } from '../keys/limits.js';
import { openTable } from './formats/open.js';
import type { Wanted } from './formats/variables.js';
import { checkGains, inDecibels, refuseOverNoise } from './gain-units.js';
import { isLongHeader, longTableOf, mayBeLong } from './long-gains.js';
import {
  areDistinct,
  type Cell,
  type Grid,
  isFilled,
  isNumber,
  isWhole,
  isWord,
} from './table/cell.js';
import { numbersOf, refuseCell } from './table/numbers.js';
import type { TableKind } from './table/shape.js';
import { rolesOf } from './table/summaries.js';
import {
  type Column,
  describeReading,
  findTable,
  nameOf,
  passOver,
  type Table,
} from './table/table.js';
import {
  areNumberedAlike,
  isApWord,
  isLabelWord,
  isOtherQuantity,
  isUserWord,
  patternOf,
  wordsOf,
} from './table/words.js';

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
  mostRows: (firstLines) => (mayBeLong(firstLines) ? LIMITS.links : LIMITS.antennas),
  readsFlatList: false,
};

export function readGainsFile(path: string, options?: GainOptions): Gains {
  return readGains(openTable(path, WANTED_GAINS), options);
}

/** Gains from a matrix, or from a long table of AP, user and gain. */
export function readGains(grid: Grid, { absolute }: GainOptions = {}): Gains {
  const table = findTable(grid, GAINS);
  const long = longTableOf(table);
  const columns = long ? [long.column] : userColumns(table);
  refuseComplex(table, columns);
  const { byColumn, unit, warnings } = inDecibels(table, columns, numbersOf(table, columns, GAINS));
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

/** The pattern of titles such as u1 and u2, if there are two of them. */
function numberedPattern(titles: readonly string[]): string | undefined {
  const seen = new Set<string>();
  const numbered = titles.filter((title) => /^\p{L}.*\d/u.test(title.slice(0, 100))).map(patternOf);
  return numbered.find((pattern) => seen.size === seen.add(pattern).size);
}

const looksNegative = ({ text, kind }: Cell): boolean =>
  kind !== 'missing' && /^[\s"'[(]*[-−–]\s?[\d.,i]/i.test(text);

/** The columns that are users: all but labels, an index, other quantities and summaries. */
function userColumns(table: Table): Column[] {
  const { source, columns } = table;
  const hasNegatives = columns.map(({ cells }) =>
    cells.some((cell) => cell.value < 0 || looksNegative(cell)),
  );
  const pattern = numberedPattern(columns.map(({ title }) => title));
  const hasNumbers = columns.map(({ cells }) => cells.some(isNumber));
  const [first, last] = [hasNumbers.indexOf(true), hasNumbers.lastIndexOf(true)];
  const firstNegative = hasNegatives.indexOf(true);

  const reasonToPass = ({ title, cells }: Column, i: number): string | undefined => {
    const words = wordsOf(title);
    const isRemark = words.some(isLabelWord);
    if (patternOf(title) === pattern && i >= first && !isRemark) return undefined;
    if (!cells.some(isFilled))
      return isRemark ||
        (i < first && words.some(isApWord)) ||
        (!title && (i < firstNegative || i < first || i > last))
        ? 'empty'
        : undefined;
    const isCoordinate =
      words.length <= 2 && /^(?:[xy]|lat|lon|latitude|longitude)$/.test(words[0]);
    const isAllNegative = cells.every(({ value }) => value < 0);
    if (isCoordinate && !isAllNegative) return 'not a gain';
    if (hasNegatives[i])
      return words.length <= 2 && words.some(isOtherQuantity) && !/\d/.test(title) && pattern
        ? 'not a gain'
        : undefined;
    if (cells.some(isWord)) return 'text';
    if (words.some(isOtherQuantity)) return 'not a gain';
    const isNamedLabel =
      title === '#' ||
      (isRemark && pattern !== patternOf(title)) ||
      (words.some(isApWord) && !/\d/.test(title));
    if (
      isNamedLabel ||
      (i < firstNegative && !cells.some(isNumber) && cells.some(({ kind }) => kind === 'broken'))
    )
      return 'labels';
    return i === first && i < firstNegative && cells.every(isWhole) && areDistinct(cells)
      ? 'an index'
      : undefined;
  };
  const candidates = columns.filter((column, i) => {
    const reason = reasonToPass(column, i);
    if (reason) passOver(table, column, reason);
    return !reason;
  });
  if (candidates.length === 0) throw new InputError(`${source}: no column of it holds gains`);
  refuseTransposed(table, candidates);
  return withoutSummaries(table, candidates);
}

function withoutSummaries(table: Table, columns: readonly Column[]): Column[] {
  const roles = rolesOf(
    columns.map(({ title, cells }) => ({ label: title, cells })),
    GAINS,
  );
  return columns.filter((column, i) => {
    if (roles[i] === 'unclear') {
      throw new InputError(
        `${table.source}: ${nameOf(column)} may be a user, or computed from the other columns; give it a title like theirs, or remove it`,
      );
    }
    if (roles[i] === 'summary') passOver(table, column, 'a summary');
    return roles[i] === 'data';
  });
}

function refuseTransposed({ source, columns: all }: Table, columns: readonly Column[]): void {
  const areNumbered = (labels: readonly string[], isNode: (word: string) => boolean): boolean =>
    areNumberedAlike(labels) && wordsOf(labels[0]).length === 1 && isNode(wordsOf(labels[0])[0]);
  const refuse = (sign: string): never => {
    throw new InputError(
      `${source}: the matrix looks transposed, since ${sign}; give a row for each AP and a column for each user`,
    );
  };
  const titles = columns.map(({ title }) => title).filter((title) => /\d/.test(title));
  if (areNumbered(titles, (word) => isApWord(word) && word !== 'site'))
    refuse(`its columns are named ${titles[0]} and so on`);
  const labels = all.find(({ cells }) => cells.some(isFilled));
  if (!labels || labels === columns[0] || areNumbered(titles, isUserWord)) return;
  const texts = labels.cells.map(({ text }) => text);
  const words = wordsOf(labels.title).filter((word) => !isLabelWord(word));
  const isUsers =
    words.length === 1 &&
    isUserWord(words[0]) &&
    !areNumbered(texts, isApWord) &&
    !titles.some((title) => /^\d+$/.test(title) && labels.cells.some(isWord));
  if (areNumbered(texts, isUserWord) || isUsers)
    refuse(`its rows are named ${show(isUsers ? labels.title : texts[0])}`);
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
