import { counted, InputError, isMap, plainWord, show } from '@libs/common';
import { type Cell, parseCell, EMPTY, numberCell } from '../table/cell.js';
import { notNumbers, type Variable, type Wanted } from './variables.js';

/** Structs inside structs, as far as anyone nests them. */
const MOST_DEPTH = 3;

/** A title such as [Site A] is no JSON. */
export function looksLikeJson(text: string): boolean {
  return /^\s*(?:\{\s*["}]|\[\s*(?:[[\]{"]|-?[\d.]+(?:e[+-]?\d+)?\s*[,\]]|-?Infinity|null|NaN))/i.test(
    text.slice(0, 1000),
  );
}

/** What MATLAB's `jsonencode`, Python's `json` and pandas' `to_json` write. */
export function readJson(text: string, source: string, wanted: Wanted): Variable[] {
  let value: unknown;
  try {
    // Python writes these bare, though JSON has no such words.
    value = JSON.parse(
      text.replace(/(?<=[[,:]\s{0,99})(-?Infinity|NaN)(?=\s{0,99}[,\]}])/g, '"$1"'),
    );
  } catch (error) {
    const reason = (error as Error).message.replace(/\s+/g, ' ');
    throw new InputError(`${source}: it starts as JSON does, but is not valid JSON: ${reason}`);
  }
  if (isMap(value) && /^Feature/.test(String(typeof value.type === 'string' && value.type)))
    throw new InputError(`${source}: GeoJSON is in degrees; project them to x and y in metres`);
  return variablesIn(value, '', source, wanted, 0);
}

function variablesIn(
  value: unknown,
  name: string,
  source: string,
  wanted: Wanted,
  depth: number,
): Variable[] {
  if (Array.isArray(value)) return [{ ...readList(value, name, source), text: textIn(value) }];
  if (!isMap(value) || depth > MOST_DEPTH) return [notNumbers(name, textIn(value))];
  const within = ([key, member]: [string, unknown]): Variable[] =>
    variablesIn(member, name ? `${name}.${key}` : key, source, wanted, depth + 1);
  const { columns, data } = value;
  if (Array.isArray(columns) && Array.isArray(data)) {
    const texts = Object.entries(value).filter(([, member]) => typeof member === 'string');
    return [
      { ...readList([columns, ...(data as unknown[])], name, source), isSheet: true },
      ...texts.flatMap(within),
    ];
  }
  const frame = readDataFrame(value, name, source, wanted);
  if (frame) return [frame];
  const members = Object.entries(value);
  if (members.length > 0 && members.every(([key, member]) => /^\d+$/.test(key) && !isMap(member)))
    return [readList(Object.values(value), name, source)];
  // MATLAB writes a table of one row as a single object.
  if (
    depth === 0 &&
    members.length > 1 &&
    members.every(([, member]) => typeof member !== 'object')
  )
    return [readList([value], name, source)];
  return members.flatMap(within);
}

/** Objects with equal keys. The outer keys are columns by pandas' default, and rows by its "index". */
function readDataFrame(
  value: Record<string, unknown>,
  name: string,
  source: string,
  wanted: Wanted,
): Variable | undefined {
  const [outer, maps] = [Object.keys(value), Object.values(value)];
  if (maps.length === 0 || !maps.every(isMap)) return undefined;
  const inner = Object.keys(maps[0]);
  const isLine = (map: Record<string, unknown>): boolean =>
    Object.keys(map).length === inner.length &&
    inner.every(
      (key) => Object.hasOwn(map, key) && (map[key] === null || typeof map[key] !== 'object'),
    );
  const isWanted = (key: string): boolean =>
    wanted.names.some((each) => plainWord(each) === plainWord(key));
  if (inner.length === 0 || !maps.every(isLine) || outer.some(isWanted)) return undefined;
  const lead = wanted.likeColumns(outer, inner) - wanted.likeColumns(inner, outer);
  const [titles, labels] = lead > 0 ? [outer, inner] : [inner, outer];
  // Inside another object, it may as well be settings.
  const mustBeTable = (name === '' && outer.length > 1) || isWanted(name);
  if (!mustBeTable && (lead === 0 || !labels.every((label) => /\d/.test(label)))) return undefined;
  const cellAt = (row: number, column: number): Cell => {
    if (lead === 0)
      throw new InputError(
        `${source}: the keys ${show(outer[0])} and so on may be its columns or its rows; write it with to_json(orient="values"), or as a list of rows`,
      );
    if (row === 0) return column === 0 ? EMPTY : parseCell(titles[column - 1]);
    if (column === 0) return parseCell(labels[row - 1]);
    return cellIn(lead > 0 ? maps[column - 1][labels[row - 1]] : maps[row - 1][titles[column - 1]]);
  };
  return { name, size: [labels.length + 1, titles.length + 1], isSheet: true, cellAt };
}

function textIn(value: unknown): string | undefined {
  if (Array.isArray(value))
    return value.every((item) => typeof item === 'string')
      ? [...new Set(value)].join(' ')
      : undefined;
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

function cellIn(value: unknown): Cell {
  if (typeof value === 'number') return numberCell(value);
  if (value === undefined) return EMPTY;
  // `jsonencode` writes null for NaN and for -Inf alike.
  if (value === null || typeof value === 'string' || typeof value === 'boolean')
    return parseCell(String(value));
  return parseCell(Array.isArray(value) ? 'a list' : 'an object');
}

function readList(items: readonly unknown[], name: string, source: string): Variable {
  if (items.length > 0 && items.every(isMap)) {
    const keys = [...new Set(items.flatMap((item) => Object.keys(item)))];
    const cellAt = (row: number, column: number): Cell =>
      cellIn(row === 0 ? keys[column] : items[row - 1][keys[column]]);
    return { name, size: [items.length + 1, keys.length], isSheet: true, cellAt };
  }
  if (!items.some(Array.isArray))
    return { name, size: [items.length], cellAt: (row) => cellIn(items[row]) };
  const rows = items.map((item): unknown[] => (Array.isArray(item) ? item : [item]));
  const width = rows.reduce((most, { length }) => Math.max(most, length), 0);
  const [corner] = rows[0];
  return {
    name,
    size: [rows.length, width, ...(Array.isArray(corner) ? [corner.length] : [])],
    isSheet: rows[0].some((cell) => cellIn(cell).kind === 'word'),
    cellAt: (row, column) => {
      if (rows[row].length === width) return cellIn(rows[row][column]);
      throw new InputError(
        `${source}: row ${row + 1}${name && ` of ${show(name)}`} has ${counted(rows[row].length, 'cell')}, and another has ${width}; give rows of one length`,
      );
    },
  };
}
