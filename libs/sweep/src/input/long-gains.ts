import { InputError } from '../base/input-error.js';
import { count, show } from '../base/phrases.js';
import { areDistinct, isNumber, isWhole, isWord } from './table/cell.js';
import { refuseCell } from './table/numbers.js';
import { type Column, nameOf, passOver, type Table } from './table/table.js';
import { areNumberedAlike, isApWord, isLabelWord, isUserWord, wordsOf } from './table/words.js';

/** A table with a row for each link. */
export interface LongTable {
  readonly column: Column;
  readonly users: readonly string[];
  /** Makes a matrix of the numbers of `column`. */
  readonly arrange: (gains: readonly number[]) => number[][];
}

const GAIN = /^(?:gains?|beta|β|pathgain|pathloss|loss|pl|lsf|fading|snr|rsrp|rssi)$/;

/** The node that a title such as "AP id", or a label such as UE3, speaks of. The field counts APs by m or l, and users by k. */
function nodeIn(text: string): 'ap' | 'user' | undefined {
  const words = wordsOf(text).filter((word) => !isLabelWord(word) && word !== 'point');
  if (words.length !== 1) return undefined;
  if (isApWord(words[0]) || /^(?:[ml]|apid)$/.test(words[0])) return 'ap';
  return isUserWord(words[0]) || /^(?:[ku]|ueid|userid)$/.test(words[0]) ? 'user' : undefined;
}

const nodeOfTitle = (title: string): ReturnType<typeof nodeIn> =>
  /\d/.test(title) ? undefined : nodeIn(title);

export function isLongHeader(titles: readonly string[]): boolean {
  const nodes = titles.map(nodeOfTitle);
  return titles.length > 2 && nodes.includes('ap') && nodes.includes('user');
}

/** From the start of a file, so that a matrix with too many rows is refused before it is read. */
export function mayBeLong(firstLines: string): boolean {
  const lines = firstLines.split('\n').map((line) => line.split(/[\s,;|]+/).map(nodeIn));
  return lines.some((nodes) => nodes.includes('ap') && nodes.includes('user'));
}

/** Nothing if the table is a matrix. */
export function longTableOf(table: Table): LongTable | undefined {
  const { source, columns } = table;
  const keys = columns.filter(
    ({ cells }) =>
      cells.every((cell) => isWord(cell) || isWhole(cell) || cell.kind === 'empty') &&
      cells.some((cell) => cell.kind !== 'empty'),
  );
  const named = (node: string): Column | undefined =>
    keys.find(({ title }) => nodeOfTitle(title) === node) ??
    keys.find(
      ({ cells }) =>
        areNumberedAlike(cells.map(({ text }) => text)) && nodeIn(cells[0].text) === node,
    );
  const [aps, users] = [named('ap'), named('user')];
  const numeric = columns.filter(
    (column) => column !== aps && column !== users && column.cells.some(isNumber),
  );
  const negative = numeric.filter(({ cells }) => cells.some(({ value }) => value < 0));
  const repeating = keys.filter(({ cells }) => !areDistinct(cells));

  if (!aps || !users || aps === users) {
    if (negative.length !== 1 || repeating.length < 2 || (aps && areDistinct(aps.cells)))
      return undefined;
    const known = aps ?? users;
    const others = repeating.filter((column) => column !== known);
    if (known && others.length === 1)
      return arranged(table, aps ?? others[0], users ?? others[0], negative[0]);
    throw new InputError(
      `${source}: it seems to have a row for each link, but ${nameOf(repeating[0])} may be the APs or the users; name the columns in a header, as in ap,user,gain_dB`,
    );
  }
  const titled = (isMeant: (word: string) => boolean): Column[] =>
    numeric.filter(({ title }) => wordsOf(title).some(isMeant));
  const gains = titled((word) => GAIN.test(word));
  const inDb = titled((word) => word === 'db');
  const chosen = [
    numeric,
    gains,
    gains.filter((column) => inDb.includes(column)),
    ...(gains.length === 0 ? [negative] : []),
  ].find(({ length }) => length === 1);
  if (chosen) return arranged(table, aps, users, chosen[0]);
  // A matrix may have a remark that names each AP's nearest user.
  if (numeric.length === 0 || (gains.length === 0 && areDistinct(aps.cells))) return undefined;
  const [first, second] = gains.length > 1 ? gains : numeric;
  throw new InputError(
    `${source}: both ${nameOf(first)} and ${nameOf(second)} may hold the gains; call one gain_dB, and remove or rename the other`,
  );
}

/** In the order of their numbers if they are numbered, and else as they first occur. */
function nodesOf(table: Table, column: Column): { names: string[]; ofRow: number[] } {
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
  const [aps, users] = [nodesOf(table, apColumn), nodesOf(table, userColumn)];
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
