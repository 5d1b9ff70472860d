import { didYouMean, InputError, plainWord, show } from '@libs/common';
import { isParameter, readParameterValues, type Value } from '@libs/sweep';
import type { Row } from '../figure.js';
import {
  type Column,
  columnNames,
  readColumn,
  findColumn,
  NO_EFFECT,
  valueTexts,
} from './columns.js';
import { namesOf, type Space } from './dimensions.js';

const MOST_VALUES_LISTED = 20;
/** Lets `0.2` mean the 23.0103 dBm that it was stored as, and the reverse. */
const ROUNDING = 1e-9;

function isSame(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number'
    ? Math.abs(a - b) <= ROUNDING * Math.abs(a)
    : a === b;
}

/** The stored values that a text may mean. A bare number is first taken in the unit of the axis. */
function readings({ name, unit }: Column, text: string): Value[][] {
  if (!isParameter(name)) return [];
  return [...(unit && /\d$/.test(text) ? [`${text} ${unit}`] : []), text].flatMap((typed) => {
    try {
      return [readParameterValues(name, typed)];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** The codes in an interval such as `20..100`, `20..` or `..100`, in the unit of the axis. */
function between(texts: readonly string[], item: string): number[] {
  const ends = item.split('..');
  if (ends.length !== 2) return [];
  const [from, to] = [Number(ends[0] || -Infinity), Number(ends[1] || Infinity)];
  return texts.flatMap((text, code) => (Number(text) >= from && Number(text) <= to ? code : []));
}

/** The codes that one value or range picks. What a legend shows can always be typed. */
function matchCodes(column: Column, texts: readonly string[], item: string): number[] {
  const exact = texts.indexOf(item);
  const shown = exact >= 0 ? exact : texts.findIndex((text) => isWordFor(text, item));
  if (shown >= 0) return [shown];
  const among = (wanted: readonly Value[]): number[] => {
    const all = new Set(wanted);
    return column.stored.flatMap((value, code) =>
      all.has(value) || isSame(value, wanted[0]) ? code : [],
    );
  };
  const codes = [between(texts, item), ...readings(column, item).map(among)].find(
    ({ length }) => length > 0,
  );
  if (codes) return codes;
  const listed = texts.slice(0, MOST_VALUES_LISTED).join(', ');
  const rest = `${texts.length > MOST_VALUES_LISTED ? ', …' : ''}${column.unit ? ` (${column.unit})` : ''}`;
  throw new InputError(
    `where: no point has ${column.name} ${show(item)}; its values are ${listed}${rest}`,
    'where',
  );
}

function isWordFor(text: string, typed: string): boolean {
  return /^[a-z]/i.test(text) && plainWord(text) === plainWord(typed);
}

/** "10, 20 dBm" is two values in dBm. */
function splitItems(text: string): string[] {
  const items = text.replace(/^\[(.*)\]$/, '$1').split(/ ?[,;] ?|(?<=\d) (?=[\d.+-])/);
  const unit = /^[\d.:+-]+ ?([a-zµ%][a-z/]*)$/i.exec(items[items.length - 1])?.[1];
  return items.map((item) => (unit && /^[\d.:+-]+$/.test(item) ? `${item} ${unit}` : item));
}

function columnFor(space: Space, word: string): Column {
  const swept = namesOf(space.dimensions);
  const name = findColumn(word, [...swept, ...columnNames(space.sweeps)]);
  if (!name) {
    const hint = swept.length > 0 ? didYouMean(word, swept) || `; try ${swept.join(', ')}` : '';
    throw new InputError(`where takes a parameter, got ${show(word)}${hint}`, 'where');
  }
  const columns = space.dimensions.flatMap((dimension) => dimension.columns);
  return (
    columns.find((column) => column.name === name) ?? readColumn(space.sweeps, space.rows, name)
  );
}

/** The rows that pass every filter. One on which a parameter has no effect passes its filter. */
export function rowsWhere(space: Space, where: Readonly<Record<string, string>> = {}): Row[] {
  // Of two spellings of a parameter, the later holds.
  const filters = new Map(
    Object.entries(where).map(([word, text]) => {
      const column = columnFor(space, word);
      return [column.name, { column, text }];
    }),
  );
  let rows = [...space.rows];
  for (const { column, text } of filters.values()) {
    if (text === '*') continue;
    const texts = valueTexts(column.values);
    const items = texts.includes(text) ? [text] : splitItems(text);
    const kept = new Set([NO_EFFECT, ...items.flatMap((item) => matchCodes(column, texts, item))]);
    rows = rows.filter(({ id }) => kept.has(column.codes[id]));
  }
  if (rows.length > 0) return rows;
  const all = [...filters.values()].map(({ column, text }) => `${column.name} ${show(text)}`);
  throw new InputError(`where: no point has both ${all.join(' and ')}`, 'where');
}
