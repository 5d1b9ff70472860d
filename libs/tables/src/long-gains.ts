import { count, InputError, show } from '@libs/common';
import { areDistinct, isFilled, isNumber, isWhole, isWord } from './table/cell.js';
import { refuseCell } from './table/numbers.js';
import { type Column, nameOf, passOver, type Table } from './table/table.js';
import { areNumberedAlike, nodeNamedBy, splitWords } from './table/words.js';

/** A table with a row for each link. */
export interface LongTable {
  readonly column: Column;
  readonly users: readonly string[];
  /** Makes a matrix of the numbers of `column`. */
  readonly arrange: (gains: readonly number[]) => number[][];
}

const GAIN = /^(?:gains?|beta|β|pathgain|pathloss|loss|pl|lsf|fading|snr|rsrp|rssi)$/;

/** The field counts APs by m or l, and users by k. */
function nodeOfTitle(title: string): ReturnType<typeof nodeNamedBy> {
  if (/^[mlk]$/i.test(title)) return /k/i.test(title) ? 'user' : 'ap';
  return /\d/.test(title) ? undefined : nodeNamedBy(title);
}

export function isLongHeader(titles: readonly string[]): boolean {
  const nodes = titles.map(nodeOfTitle);
  return titles.length > 2 && nodes.includes('ap') && nodes.includes('user');
}

/** From the start of a file, so that a matrix with too many rows is refused before it is read. */
export function mayBeLong(firstLines: string): boolean {
  const lines = firstLines
    .split('\n')
    .map((line) => line.split(/[\s,;|]+/).map((text) => nodeOfTitle(text) ?? nodeNamedBy(text)));
  return lines.some((nodes) => nodes.includes('ap') && nodes.includes('user'));
}

/** Nothing if the table is a matrix. */
export function readLongTable(table: Table): LongTable | undefined {
  const keys = table.columns.filter(mayNameNodes);
  const [aps, users] = ['ap', 'user'].map(
    (node) =>
      keys.find(({ title }) => nodeOfTitle(title) === node) ??
      keys.find(
        ({ cells }) =>
          nodeNamedBy(cells[0].text) === node && areNumberedAlike(cells.map(({ text }) => text)),
      ),
  );
  const numeric = table.columns.filter(
    (column) => column !== aps && column !== users && column.cells.some(isNumber),
  );
  const negative = numeric.filter(({ cells }) => cells.some(({ value }) => value < 0));
  if (aps && users && aps !== users) {
    const column = gainColumn(table, aps, numeric, negative);
    return column && arranged(table, aps, users, column);
  }

  // Unnamed, it shows by one column of gains, and two in which labels come again and again.
  const repeating = new Set(
    keys.filter(
      ({ cells }) =>
        !areDistinct(cells) &&
        (negative.length > 0 || cells.some((cell) => isWord(cell) || cell.value <= 1)),
    ),
  );
  const values =
    negative.length > 0 ? negative : numeric.filter((column) => !repeating.has(column));
  if (values.length !== 1 || repeating.size < 2 || (aps && !repeating.has(aps))) return undefined;
  const hasOwnLabels = keys.some((key) => !repeating.has(key) && key.cells.some(isWord));
  const [first, second] = [...repeating].map(({ cells }) => new Set(cells.map(({ text }) => text)));
  if (hasOwnLabels && first.size * second.size !== table.lines.length) return undefined;
  const [other, ...more] = [...repeating].filter((column) => column !== aps && column !== users);
  if (more.length === 0) return arranged(table, aps ?? other, users ?? other, values[0]);
  throw new InputError(
    `${table.source}: it seems to have a row for each link, but ${nameOf(other)} may be the APs or the users; name the columns in a header, as in ap,user,gain_dB`,
  );
}

function mayNameNodes({ cells }: Column): boolean {
  return (
    cells.some(isFilled) && cells.every((cell) => isWord(cell) || isWhole(cell) || !isFilled(cell))
  );
}

/** The only column of numbers, the one called the gain, or the only negative one. */
function gainColumn(
  { source }: Table,
  aps: Column,
  numeric: readonly Column[],
  negative: readonly Column[],
): Column | undefined {
  const named = numeric.filter(({ title }) => splitWords(title).some((word) => GAIN.test(word)));
  const inDb = named.filter(({ title }) => splitWords(title).includes('db'));
  const chosen = [numeric, named, named.length > 0 ? inDb : negative].find(
    ({ length }) => length === 1,
  );
  if (chosen) return chosen[0];
  // A matrix may have a remark that names each AP's nearest user.
  if (numeric.length === 0 || (named.length === 0 && areDistinct(aps.cells))) return undefined;
  const [first, second] = named.length > 1 ? named : numeric;
  throw new InputError(
    `${source}: both ${nameOf(first)} and ${nameOf(second)} may hold the gains; call one gain_dB, and remove or rename the other`,
  );
}

/** In the order of their numbers if they are numbered, and else as they first occur. */
function numberNodes(table: Table, column: Column): { names: string[]; ofRow: number[] } {
  const texts = column.cells.map((cell) => (isWhole(cell) ? String(cell.value) : cell.text));
  if (texts.includes(''))
    refuseCell(table, column, texts.indexOf(''), 'is empty; name the AP and the user in every row');
  const names = [...new Set(texts)];
  if (areNumberedAlike(names)) names.sort(new Intl.Collator('en', { numeric: true }).compare);
  const places = new Map(names.map((name, i) => [name, i]));
  return { names, ofRow: texts.map((text) => places.get(text) ?? 0) };
}

function arranged(table: Table, apColumn: Column, userColumn: Column, column: Column): LongTable {
  const { source, lines } = table;
  const [aps, users] = [numberNodes(table, apColumn), numberNodes(table, userColumn)];
  const width = users.names.length;
  const linkAt = (link: number): string =>
    `AP ${show(aps.names[Math.floor(link / width)])} and user ${show(users.names[link % width])}`;
  const rowOfLink = new Map<number, number>();
  lines.forEach((line, row) => {
    const link = aps.ofRow[row] * width + users.ofRow[row];
    const earlier = rowOfLink.get(link);
    if (earlier !== undefined)
      throw new InputError(
        `${source}:${line}: ${linkAt(link)} have a gain on line ${lines[earlier]} too; give one for each link`,
      );
    rowOfLink.set(link, row);
  });
  const absent = aps.names.length * width - lines.length;
  if (absent > 0) {
    let link = 0;
    while (rowOfLink.has(link)) link++;
    throw new InputError(
      `${source}: ${linkAt(link)} have no row (${count(absent)} such in all), so the link may be blocked or the row lost; add it, with -inf if it is blocked`,
    );
  }
  for (const other of table.columns)
    if (![apColumn, userColumn, column].includes(other)) passOver(table, other, 'not the gain');
  return {
    column,
    users: users.names,
    arrange: (gains) =>
      aps.names.map((_, m) => users.names.map((_, k) => gains[rowOfLink.get(m * width + k) ?? 0])),
  };
}
