import type { ParameterColumn, Table } from '../api';

/** For a parameter, the values to keep: a list, an interval such as `20..100`, or `*` for all. */
export type Filters = ReadonlyMap<string, string>;

export function parseFilters(query: URLSearchParams): Filters {
  return new Map(
    query.getAll('where').map((pair) => {
      const [name, ...rest] = pair.split('=');
      return [name, rest.join('=')];
    }),
  );
}

export function whereOf(filters: Filters): string[] {
  return [...filters].map(([name, text]) => `${name}=${text}`);
}

/** For each value of a column, whether it passes. */
export function passing({ values }: ParameterColumn, filter = '*'): boolean[] {
  if (filter === '*') return values.map(() => true);
  const items = values.includes(filter) ? [filter] : filter.split(/ *, */);
  const intervals = items.map((item) => (item.includes('..') ? item.split('..') : [item, item]));
  return values.map(
    (text) =>
      items.includes(text) ||
      intervals.some(([from, to]) => +text >= +(from || -Infinity) && +text <= +(to || Infinity)),
  );
}

export function valuesOf({ measures }: Table, name: string): readonly (number | null)[] {
  return measures.find((measure) => measure.name === name)?.values ?? [];
}

/** What a row is sorted by. NaN stands for no value. */
function sortKeys(table: Table, name: string): Float64Array | undefined {
  const parameter = table.parameters.find((column) => column.name === name);
  if (!parameter) {
    const values = valuesOf(table, name);
    return values.length > 0 ? Float64Array.from(values, (value) => value ?? NaN) : undefined;
  }
  const { values, codes, isNumber } = parameter;
  const words = isNumber ? [] : values.toSorted(new Intl.Collator('en', { numeric: true }).compare);
  const ranks = values.map((text) => (isNumber ? Number(text) : words.indexOf(text)));
  return Float64Array.from(codes, (code) => ranks[code] ?? NaN);
}

/** The rows that pass, in order. `sort` is a column's name, with a minus in front for falling. */
export function selectRows(
  table: Table,
  filters: Filters,
  sort: string,
  onlyBad: boolean,
): number[] {
  let rows = Array.from(valuesOf(table, 'drops').keys());
  for (const column of table.parameters.filter(({ name }) => filters.has(name))) {
    const passes = passing(column, filters.get(column.name));
    rows = rows.filter((row) => passes[column.codes[row]] ?? true);
  }
  const [infeasible, failed] = [valuesOf(table, 'infeasible'), valuesOf(table, 'failed')];
  if (onlyBad) rows = rows.filter((row) => infeasible[row] || failed[row]);
  const keys = sortKeys(table, sort.replace(/^-/, ''));
  if (!keys) return rows;
  const sign = sort.startsWith('-') ? -1 : 1;
  const known = rows.filter((row) => !Number.isNaN(keys[row]));
  return known
    .sort((a, b) => sign * (keys[a] - keys[b]))
    .concat(rows.filter((row) => Number.isNaN(keys[row])));
}

/** The place of a row's sweep in the table, and the row's place in that sweep. */
export function locateRow({ sizes }: Table, row: number): { sweep: number; point: number } {
  let [sweep, point] = [0, row];
  while (point >= sizes[sweep]) point -= sizes[sweep++];
  return { sweep, point };
}

export function describeRow({ parameters }: Table, row: number): string {
  return parameters
    .filter(({ codes }) => codes[row] >= 0)
    .map(({ label, unit, values, codes }) => {
      const text = values[codes[row]];
      return `${label}: ${text}${unit && /\d$/.test(text) ? ` ${unit}` : ''}`;
    })
    .join(', ');
}

export function titleOf({ label, unit }: ParameterColumn): string {
  return unit ? `${label} (${unit})` : label;
}
