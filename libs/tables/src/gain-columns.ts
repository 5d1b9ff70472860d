import { InputError, show } from '@libs/common';
import { isTransposedCorner, saysTransposed } from './orientation.js';
import {
  areDistinct,
  type Cell,
  isCounting,
  isFilled,
  isNumber,
  isWhole,
  isWord,
} from './table/cell.js';
import type { TableKind } from './table/shape.js';
import { assignRoles } from './table/summaries.js';
import { type Column, nameOf, passOver, type Table } from './table/table.js';
import {
  areNumberedAlike,
  isCoordinate,
  isLabelWord,
  isOtherQuantity,
  METRES_IN,
  nodeNamedBy,
  patternOf,
  splitWords,
} from './table/words.js';

/** What the header says of a column. A `user` is one of titles such as u1 and u2. */
type Heading = 'user' | 'label' | 'coordinate' | 'quantity' | 'other' | 'none';

/** What a column holds. `negative` has at least one cell that is, or was meant to be. */
type Contents = 'empty' | 'negative' | 'text' | 'ids' | 'numbers';

/** The pattern of titles such as u1 and u2, if there are two of them. */
export function numberedPattern(titles: readonly string[]): string | undefined {
  const seen = new Set<string>();
  const numbered = titles.filter((title) => /^\p{L}.*\d/u.test(title.slice(0, 100))).map(patternOf);
  return numbered.find((pattern) => seen.size === seen.add(pattern).size);
}

function classifyHeading(title: string, userPattern: string | undefined): Heading {
  const words = splitWords(title);
  if (title === '') return 'none';
  if (title === '#' || words.some(isLabelWord) || nodeNamedBy(title) === 'ap') return 'label';
  if (patternOf(title) === userPattern) return 'user';
  if (words.length <= 2 && isCoordinate(words[0])) return 'coordinate';
  return words.some(isOtherQuantity) && !/\d/.test(title) ? 'quantity' : 'other';
}

function classifyContents(cells: readonly Cell[]): Contents {
  const looksNegative = ({ text, kind, value }: Cell): boolean =>
    value < 0 || (kind !== 'missing' && /^[\s"'[(]{0,9}[-−–]\s?[\d.,i]/i.test(text));
  if (!cells.some(isFilled)) return 'empty';
  if (cells.some(looksNegative)) return 'negative';
  if (cells.some((cell) => isWord(cell) || /^\d+[A-Z]$/.test(cell.text))) return 'text';
  return cells.every(isWhole) && areDistinct(cells) ? 'ids' : 'numbers';
}

/** Whether the columns called x, y and the like are no users. What shows it for one holds for all. */
function areCoordinates({ source, columns }: Table, userPattern: string | undefined): boolean {
  const numeric = columns.filter(({ cells }) => cells.some(isNumber));
  const named = numeric.filter(({ title }) => classifyHeading(title, userPattern) === 'coordinate');
  const isSure = ({ title, cells }: Column): boolean =>
    cells.some(({ value }) => value >= 0) || splitWords(title).some((word) => METRES_IN.has(word));
  if (userPattern !== undefined || named.some(isSure)) return true;
  const areLettered = numeric.every(
    ({ title, cells }) => title.length <= 1 || cells.every(isWhole),
  );
  if (named.length < 2 || named.length === numeric.length || areLettered) return false;
  throw new InputError(
    `${source}: ${nameOf(named[0])} may be a user or a coordinate; rename the user, or give the coordinate its unit, as in x_m`,
  );
}

/** The columns of a matrix that are users: all but labels, an index, other quantities and summaries. */
export function userColumns(table: Table, kind: TableKind): Column[] {
  const { source, columns } = table;
  const pattern = numberedPattern(columns.map(({ title }) => title));
  const contents = columns.map(({ cells }) => classifyContents(cells));
  const hasNumbers = columns.map(({ cells }) => cells.some(isNumber));
  const [firstNumbers, lastNumbers] = [hasNumbers.indexOf(true), hasNumbers.lastIndexOf(true)];
  const firstGains = contents.includes('negative') ? contents.indexOf('negative') : firstNumbers;
  const hasCoordinates = areCoordinates(table, pattern);

  const reasonToPass = (column: Column, i: number): string | undefined => {
    const heading = classifyHeading(column.title, pattern);
    if (heading === 'user' && i >= firstNumbers) return undefined;
    if (contents[i] === 'text') return 'text';
    // A user may be called x or Power, so a title must be borne out by the numbers or its neighbours.
    if (contents[i] === 'negative') {
      const isOther = heading === 'coordinate' ? hasCoordinates : heading === 'quantity' && pattern;
      return isOther ? 'not a gain' : undefined;
    }
    if (heading === 'label') return 'labels';
    if (heading === 'coordinate' || heading === 'quantity') return 'not a gain';
    const mayBeIndex = contents[i] === 'ids' && i === firstNumbers && i < lastNumbers;
    if (mayBeIndex && (i < firstGains || isIndexOfPositives(table, column))) return 'an index';
    const isOutside = i < firstGains || i > lastNumbers;
    return contents[i] === 'empty' && heading === 'none' && isOutside ? 'empty' : undefined;
  };
  const candidates = columns.filter((column, i) => {
    const reason = reasonToPass(column, i);
    if (reason) passOver(table, column, reason);
    return !reason;
  });
  if (candidates.length === 0) throw new InputError(`${source}: no column of it holds gains`);
  refuseTransposed(table, candidates);
  return withoutSummaries(table, candidates, kind);
}

/** Beside losses or linear gains, whole numbers are an index only by a further sign. */
function isIndexOfPositives({ source, columns }: Table, column: Column): boolean {
  const { title, cells } = column;
  const isUnderCorner = title === '' && columns.some((other) => other.title !== '');
  if (isUnderCorner || (cells.length > 1 && isCounting(cells))) return true;
  if (title !== '' || cells.length < 3 || !isCounting(cells, 'anywhere')) return false;
  throw new InputError(
    `${source}: ${nameOf(column)} counts up, so it may be an index or a user; name the columns in a header, as in ap,u1,u2`,
  );
}

function withoutSummaries(table: Table, columns: readonly Column[], kind: TableKind): Column[] {
  const roles = assignRoles(
    columns.map(({ title, cells }) => ({ label: title, name: title, cells })),
    kind,
  );
  return columns.filter((column, i) => {
    if (roles[i] === 'unclear') {
      throw new InputError(
        `${table.source}: ${nameOf(column)} may be a user, or computed from the other columns, or another quantity; give it a title like theirs, or remove it`,
      );
    }
    if (roles[i] === 'summary') passOver(table, column, 'a summary');
    if (roles[i] === 'quantity') passOver(table, column, 'not a gain');
    return roles[i] === 'data';
  });
}

function refuseTransposed(
  { source, notes, columns: all }: Table,
  columns: readonly Column[],
): void {
  const nodesOf = (labels: readonly string[]): string | undefined =>
    areNumberedAlike(labels) ? nodeNamedBy(labels[0]) : undefined;
  const titles = columns.map(({ title }) => title).filter((title) => /\d/.test(title));
  const labels = all.find((column) => column.cells.some(isFilled) && !columns.includes(column));
  const texts = labels?.cells.map(({ text }) => text) ?? [];
  // The corner may speak of the rows or of the columns, so it counts only above an index.
  const corner = labels?.cells.every(isWhole) && nodeNamedBy(labels.title);
  const statement = isTransposedCorner(all[0].title) ? all[0].title : notes.find(saysTransposed);
  const labelsAgree = nodesOf(titles) === 'user' || nodesOf(texts) === 'ap';
  const said = statement && !labelsAgree && `it says ${show(statement)}`;
  const named =
    nodesOf(titles) === 'ap'
      ? `its columns are named ${show(titles[0])} and so on`
      : !nodesOf(titles) &&
        (nodesOf(texts) ?? corner) === 'user' &&
        `its rows are named ${show(corner ? labels?.title : texts[0])}`;
  const sign = [named, said].find(Boolean);
  if (!sign) return;
  throw new InputError(
    `${source}: the matrix looks transposed, since ${sign}; give a row for each AP and a column for each user`,
  );
}
