import type { Point } from '@libs/cellfree';
import { didYouMean, InputError, plainWord, show } from '@libs/common';
import {
  columnName,
  findKey,
  isParameter,
  PARAMETERS,
  type PointLabel,
  pointMaker,
  type Results,
  shownUnit,
  shownValue,
  type Value,
} from '@libs/sweep';
import type { Row } from '../figure.js';

type Spec = Results['spec'];

/** A parameter, or an option of the user's code, over the rows of a figure or a table. */
export interface Column {
  readonly name: string;
  readonly label: string;
  /** That in which it was given. */
  readonly unit?: string;
  /** It only takes a default that depends on the others, as pilots follow users. */
  readonly follows: boolean;
  /** Its different values as they are stored, in the order of the rows. */
  readonly stored: readonly Value[];
  /** The same in the unit in which they were given. */
  readonly values: readonly Value[];
  /** For each row, an index into those, or NO_EFFECT. */
  readonly codes: Int32Array;
}

export const NO_EFFECT = -1;

const OPTION = 'options.';
const NAMES = Object.keys(PARAMETERS).filter(isParameter);

export function listRows(sweeps: readonly Results[]): Row[] {
  let id = 0;
  return sweeps.flatMap(({ points }, sweep) =>
    points.map((point, index) => ({ id: id++, sweep, index, point })),
  );
}

/** The values of each parameter and option that a spec states, by the name of its column. */
export function listValues(spec: Spec): Map<string, readonly Value[]> {
  const { options = {} } = spec;
  return new Map([
    ...NAMES.flatMap((name) => (spec[name] ? [[name, spec[name]] as const] : [])),
    ...Object.entries(options).map(
      ([name, values]) => [columnName(`options.${name}`), values] as const,
    ),
  ]);
}

/** Gives a function from a row's label to all its parameters. */
export function completer(spec: Spec): (label: PointLabel) => Point {
  const pointAt = pointMaker({ ...spec, dropsPerJob: 'auto' });
  const swept = NAMES.filter((name) => (spec[name]?.length ?? 0) > 1);
  return (label) =>
    pointAt(Object.fromEntries(swept.map((name) => [name, label[name] ?? spec[name]?.[0]])));
}

/** Reads one column of one sweep. A row's label has only the parameters that vary in its sweep. */
function reader({ spec, points }: Results, name: string): (label: object) => Value | null {
  if (name === 'qos' && spec.qosPerUser) return () => 'per user';
  if (name in points[0]) return (label) => (label as Record<string, Value | null>)[name];
  const complete = completer(spec);
  const value = isParameter(name)
    ? (complete(points[0])[name] as Value | null)
    : (listValues(spec).get(name)?.[0] ?? null);
  return () => value;
}

function follows({ spec, points }: Results, name: string): boolean {
  if (!isParameter(name) || !PARAMETERS[name].derive) return false;
  const [given, complete] = [spec[name], completer(spec)];
  const isDefault = (label: object): boolean =>
    PARAMETERS[name].derive?.(complete(label)) === given?.[0];
  return !given || (given.length === 1 && points.every(isDefault));
}

/** Numbers each different key in the order in which it first comes. */
export function encode<Key>(
  rows: readonly Row[],
  keyOf: (row: Row) => Key | null,
): { codes: Int32Array; keys: Key[] } {
  const seen = new Map<Key, number>();
  const codes = new Int32Array(rows.length);
  rows.forEach((row, i) => {
    const key = keyOf(row);
    codes[i] = key === null ? NO_EFFECT : (seen.get(key) ?? seen.set(key, seen.size).size - 1);
  });
  return { codes, keys: [...seen.keys()] };
}

export function readColumn(sweeps: readonly Results[], rows: readonly Row[], name: string): Column {
  const readers = sweeps.map((results) => reader(results, name));
  const { codes, keys: stored } = encode(rows, ({ sweep, point }) => readers[sweep](point));
  if (!isParameter(name))
    return {
      name,
      label: name.slice(OPTION.length),
      follows: false,
      stored,
      values: stored,
      codes,
    };
  const { spec } = sweeps.find(({ spec }) => spec.shownIn?.[name]) ?? sweeps[0];
  return {
    name,
    label: PARAMETERS[name].label,
    unit: shownUnit(spec, name),
    follows: stored.length > 1 && sweeps.every((results) => follows(results, name)),
    stored,
    values: stored.map((value) => shownValue(spec, name, value)),
    codes,
  };
}

/** Empties a column where it has no effect, as the labels of one sweep already are. */
function withoutIdle(column: Column, sweeps: readonly Results[], rows: readonly Row[]): Column {
  const { name } = column;
  const { matters, keepsRows } = isParameter(name) ? PARAMETERS[name] : {};
  if (!matters || keepsRows) return column;
  const completers = sweeps.map(({ spec }) => completer(spec));
  const { codes, keys } = encode(rows, ({ id, sweep, point }) =>
    column.codes[id] !== NO_EFFECT && matters(completers[sweep](point), sweeps[sweep].spec)
      ? column.codes[id]
      : null,
  );
  const pick = (values: readonly Value[]): Value[] => keys.map((code) => values[code]);
  return { ...column, codes, stored: pick(column.stored), values: pick(column.values) };
}

export function columnNames(sweeps: readonly Results[]): string[] {
  const keys = sweeps.flatMap(({ spec, points }) => [
    ...Object.keys(points[0]),
    ...listValues(spec).keys(),
  ]);
  return [...new Set([...NAMES, ...keys.filter((key) => key.startsWith(OPTION))])];
}

/** The columns that take several values. */
export function varyingColumns(sweeps: readonly Results[], rows: readonly Row[]): Column[] {
  const mayVary = (name: string): boolean =>
    sweeps.some(({ points }) => name in points[0]) ||
    new Set(sweeps.map((results) => reader(results, name)(results.points[0]))).size > 1;
  return columnNames(sweeps)
    .filter(mayVary)
    .map((name) => readColumn(sweeps, rows, name))
    .map((column) => (sweeps.length > 1 ? withoutIdle(column, sweeps, rows) : column))
    .filter(({ values }) => values.length > 1);
}

/** The one of `names` that a word means: in any case, or by an alias. */
export function findColumn(word: string, names: readonly string[]): string | undefined {
  const key = findKey(word) ?? word;
  return (
    names.find((name) => name === key) ?? names.find((name) => plainWord(name) === plainWord(key))
  );
}

export function columnNamed(word: string, option: string, allowed: readonly string[]): string {
  const name = findColumn(word, allowed);
  if (name) return name;
  const [choices, hint] =
    allowed.length > 0
      ? [allowed.join(', '), didYouMean(word, allowed)]
      : ['the swept parameters, and none is left', ''];
  throw new InputError(`${option} must be one of ${choices}, got ${show(word)}${hint}`, option);
}

export function axisLabel({ label, unit }: Column): string {
  return unit ? `${label} (${unit})` : label;
}

export function isNumeric({ values }: Column): boolean {
  return values.every((value) => typeof value === 'number');
}

const TYPED_DIGITS = 7;

/** Values as text. One that nobody typed, as in a log range, gets the digits that tell it apart. */
export function valueTexts(values: readonly Value[]): string[] {
  for (let digits = 4; ; digits++) {
    const texts = values.map((value) => {
      if (typeof value !== 'number' || Number.isInteger(value)) return String(value);
      const isTyped = Number(value.toPrecision(TYPED_DIGITS)) === value;
      return String(isTyped ? value : Number(value.toPrecision(digits)));
    });
    if (digits === 17 || new Set(texts).size === values.length) return texts;
  }
}
