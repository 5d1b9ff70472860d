import type { Position } from '@libs/cellfree';
import { InputError, show } from '@libs/common';
import { refuseCell } from './table/numbers.js';
import { type Column, listedUnits, nameOf, type Table } from './table/table.js';
import {
  isDegrees,
  isOtherLength,
  isUnit,
  METRES_IN,
  unquantifiedWords,
  splitWords,
} from './table/words.js';

const PROJECT = 'project them to x and y in metres';
/** Half a degree spans a city. Nobody spreads nodes over half a metre, and to the millimetre. */
const SURELY = { widest: 0.5, decimals: /\.\d{3}/ };
const PERHAPS = { widest: 2, decimals: /\.\d{2}/ };
const WIDEST_IN_KM = 5;
const POSITION_WORD =
  /^(?:x|y|xy|pos|positions?|coord(?:inate)?s?|locations?|values|units?|all|data)$/;
/** M is the number of APs, and Mile End a place. */
const EVERYDAY_WORD = /^(?:m|mi|miles?|yards?|foot|lambda|rad|inch|pixel)$/;

const isUnitOfPosition = (word: string): boolean =>
  isUnit(word) || isDegrees(word) || isOtherLength(word);

/** Converts from the unit that the header or the cells state; failing that, a title. */
export function inMetres(
  table: Table,
  columns: readonly Column[],
  pairs: readonly Position[],
): { positions: Position[]; unit: string } {
  const stated = columns.map((column) => unitOfColumn(table, column));
  const hasOwn = stated.some(Boolean);
  const general = hasOwn ? undefined : unitOfTable(table);
  const units = stated.map((unit) => unit ?? general ?? 'm');
  const bare = stated.indexOf(undefined);
  if (hasOwn && bare >= 0 && units.some((unit) => METRES_IN.get(unit) !== 1)) {
    throw new InputError(
      `${table.source}: ${nameOf(columns[bare])} has no unit, and may be in metres or in ${stated.find(Boolean)} like the other; give each its unit`,
    );
  }
  const scale = (value: number, unit: string): number => {
    const metres = METRES_IN.get(unit) ?? 1;
    return metres === 1 ? value : Number((value * metres).toPrecision(15));
  };
  const positions = pairs.map(([x, y]): Position => [
    scale(x, units[0]),
    scale(y, units[units.length - 1]),
  ]);
  if (!hasOwn && !general && lookLikeDegrees(positions, SURELY)) {
    throw new InputError(
      `${table.source}: these may be degrees of longitude and latitude, since as metres all lie within ${spanOf(positions).toPrecision(2)} m; ${PROJECT}, or write the header x_m,y_m or x_km,y_km`,
    );
  }
  const foreign = [...new Set(units)].filter((unit) => METRES_IN.get(unit) !== 1);
  return {
    positions,
    unit: foreign.length > 0 ? `${foreign.join(' and ')}, converted to metres` : 'metres',
  };
}

/** What to warn of, if positions in metres are so close that another unit was probably meant. */
export function doubtAboutMetres(positions: readonly Position[]): string | undefined {
  const isLikeDegrees = (value: number): boolean =>
    Math.abs(value) <= 180 && /\.\d{3,7}$/.test(String(value));
  if (positions.length === 1 && positions[0].every(isLikeDegrees))
    return 'is read in metres; check that it is not in km or degrees';
  const span = spanOf(positions);
  const areSmall = positions.flat().every((value) => Math.abs(value) <= WIDEST_IN_KM);
  const areFine = positions.flat().some((value) => !Number.isInteger(value));
  if (span === 0 || !((areSmall && areFine) || lookLikeDegrees(positions, PERHAPS)))
    return undefined;
  return `all lie within ${span.toPrecision(2)} m; check that they are metres, and not km or degrees`;
}

function spanOf(positions: readonly Position[]): number {
  const spans = [0, 1].map((axis) => {
    const values = positions.map((position) => position[axis]).sort((a, b) => a - b);
    return values[values.length - 1] - values[0];
  });
  return Math.max(...spans);
}

function lookLikeDegrees(
  positions: readonly Position[],
  { widest, decimals }: typeof SURELY,
): boolean {
  const span = spanOf(positions);
  const sizes = positions.flat().map(Math.abs);
  const isOnEarth = sizes.every((size) => size <= 180) && sizes.some((size) => size > 1);
  return (
    span > 0 &&
    span < widest &&
    isOnEarth &&
    sizes.some((size) => decimals.test(String(Number(size.toPrecision(12)))))
  );
}

function requireLength(unit: string, place: string): string {
  if (METRES_IN.has(unit)) return unit;
  throw new InputError(
    isDegrees(unit)
      ? `${place} says ${show(unit)}, so these are degrees; ${PROJECT}`
      : `${place} says ${show(unit)}; positions must be x and y in metres, or in another unit of length`,
  );
}

function unitOfColumn(table: Table, column: Column): string | undefined {
  const words = splitWords(column.title).map((word) => word.replace(/^[xy](?=[kcm]?m$)/, ''));
  // Inches, or a factor such as (100 m).
  const bracketed = /[([](?:in|[x×]? ?\d[\de^ ]{0,9}k?m)[)\]]/.exec(column.title)?.[0];
  const inTitle =
    bracketed ?? words.map((word) => (word === 'long' ? 'longitude' : word)).find(isUnitOfPosition);
  const unit = inTitle ?? column.cells.find((cell) => cell.unit)?.unit;
  if (unit === undefined) return undefined;
  const metres = METRES_IN.get(requireLength(unit, `${table.source}: ${nameOf(column)}`));
  const odd = column.cells.findIndex((cell) =>
    cell.unit ? METRES_IN.get(cell.unit) !== metres : !inTitle && metres !== 1 && cell.value !== 0,
  );
  if (odd >= 0)
    refuseCell(
      table,
      column,
      odd,
      `is in ${unit}, but has ${show(column.cells[odd].text)}; use one unit`,
    );
  return unit;
}

/** From a column of units, the name of the variable, or a title such as "Positions in km". */
function unitOfTable(table: Table): string | undefined {
  const { source, name, notes } = table;
  for (const { text, isSure } of table.units) {
    // The one unit of a file may be that of its gains.
    const isKnown = unquantifiedWords(text).some(
      (word) => isUnitOfPosition(word) || word === 'linear',
    );
    if (isSure && !isKnown) requireLength(text, `${source}: its unit`);
  }
  const claims = [
    ...[...listedUnits(table), name ?? ''].flatMap((note) =>
      mentionsIn(note).map((claim) => ({ ...claim, isPlain: true })),
    ),
    ...notes.flatMap((note) =>
      mentionsIn(note).filter(
        ({ unit, isPlain }) => isPlain || !EVERYDAY_WORD.test(unit) || isSetAsUnit(note, unit),
      ),
    ),
  ];
  const foreign = claims.find(({ unit }) => METRES_IN.get(unit) !== 1);
  if (!foreign) return claims.find(({ isPlain }) => isPlain)?.unit;
  const metres = METRES_IN.get(foreign.unit);
  if (claims.every(({ unit, isPlain }) => isPlain && METRES_IN.get(unit) === metres))
    return requireLength(foreign.unit, `${source}: ${show(foreign.note)}`);
  const other = isDegrees(foreign.unit) ? 'degrees' : foreign.unit;
  throw new InputError(
    `${source}: by ${show(foreign.note)}, the positions may be in ${other} or in metres; state their unit in a header, as in x_m,y_m`,
  );
}

/** The units that a note names. One is plain where it follows a word for positions, or nothing. */
function mentionsIn(note: string): { note: string; unit: string; isPlain: boolean }[] {
  const words = unquantifiedWords(note).filter(
    (word) => !/^(?:in|are|is|given|measured|and)$/.test(word),
  );
  return words.flatMap((unit, i) => {
    if (!METRES_IN.has(unit) && !isDegrees(unit) && !isOtherLength(unit)) return [];
    const isPlain = (i === 0 || POSITION_WORD.test(words[i - 1])) && isSetAsUnit(note, unit);
    return [{ note, unit, isPlain }];
  });
}

/** "in km", "(km)", "units: km" or "x_km"; not "Mile End" or "km grid". */
function isSetAsUnit(note: string, unit: string): boolean {
  const pattern = String.raw`(?:\bin |[([_]|\bunits?\W{1,3})${unit}(?![\p{L}/^²])`;
  return new RegExp(pattern, 'iu').test(note.slice(0, 300));
}
