import { isUnit } from './words.js';

/** What a cell is, before anything is known of its row or its column. */
export interface Cell {
  readonly text: string;
  /** `missing` stands for a number, as NaN does. `broken` is a number with a fault, such as -9O. */
  readonly kind: 'empty' | 'missing' | 'number' | 'broken' | 'word';
  /** With a lone comma taken as decimal, until `numbers.ts` has seen the whole table. */
  readonly value: number;
  /** Its digits, points and commas, without the unit. */
  readonly numeral: string;
  /** In lower case. */
  readonly unit: string;
  readonly imaginary?: number;
}

export interface Row {
  /** From 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
  /** The whole line, if it starts as a comment does. */
  readonly comment?: string;
}

export interface StatedUnit {
  readonly text: string;
  /** It is called just `unit`. One called `rateUnit` may be that of something else. */
  readonly isSure: boolean;
}

/** The cells of a file of any format, without its blank rows. */
export interface Grid {
  readonly source: string;
  readonly rows: readonly Row[];
  readonly delimiter?: string;
  /** The variable, key or sheet that held it. */
  readonly name?: string;
  /** A matrix that can have no header, and says nothing else. */
  readonly isBare?: boolean;
  readonly passedOver?: readonly string[];
  /** What other variables or keys say of it. */
  readonly units?: readonly StatedUnit[];
  readonly notes?: readonly string[];
}

const LONGEST_NUMBER = 100;
const PLAIN = /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const DIGITS = String.raw`\d+(?:[.,]\d*)?|[.,]\d+`;
const GROUPED = String.raw`\d{1,3}(?:(?:,\d{3})+(?:\.\d+)?|(?:\.\d{3})+,\d+|(?:[ '’]\d{3})+(?:[.,]\d+)?)`;
/** Fortran writes D for E. */
const NUMBER = new RegExp(
  String.raw`^([+-]?) ?((?:${GROUPED}|${DIGITS})(?:[ed][+-]?\d+)?|inf(?:inity)?|∞) ?([a-z°]*)$`,
  'i',
);
const REAL = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const COMPLEX = new RegExp(
  String.raw`^\(?(?:([+-]?${REAL}) ?(?=[+-]))?(?:\+(?=-))?([+-]?) ?(${REAL}) ?\*?[ij]\)?$`,
  'i',
);
const MISSING =
  /^(?:[-—?]+|[+-]?nan|<?n\/?a>?|null|none|tbd|unknown|missing|blocked|#n\/a|#[a-z/0]+[!?]|##+)$/i;
const DATE_OR_TIME = /^\d+([-/.:])\d+\1\d+|^\d+:\d\d/;
/** 1st, 3 floors and 2.4GHz are words; 1O and -90 dBx are faulty numbers. */
const BROKEN = /^[[(]*(?:[+.,\p{Pd}]\s?\d|\p{N}[\p{N}\p{P}\p{S}\s]*(?:\p{L}[\p{N}\p{P}]*)?$)/u;

const other = (text: string, kind: Cell['kind']): Cell => ({
  text,
  kind,
  value: NaN,
  numeral: '',
  unit: '',
});

/** Stands for a formula that has no value yet. */
export const UNCOMPUTED = '#UNCOMPUTED!';

export const EMPTY = other('', 'empty');

export const isNumber = ({ kind }: Cell): boolean => kind === 'number';
export const isWord = ({ kind }: Cell): boolean => kind === 'word';
export const isFilled = ({ kind }: Cell): boolean => kind !== 'empty';

export function parseCell(raw: string): Cell {
  const text = raw.trim();
  if (text === '') return EMPTY;
  if (text.length > LONGEST_NUMBER) return other(text, /\p{L}{2}/u.test(text) ? 'word' : 'broken');
  if (PLAIN.test(text))
    return { text, kind: 'number', value: Number(text), numeral: text, unit: '' };
  // A spreadsheet keeps a number as text by writing '12 or ="12".
  const plain = text
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/^'(?=.*\d$)|^="(.*)"$/, '$1');
  const number = parseReal(text, plain) ?? parseComplex(text, plain);
  if (number) return number;
  if (MISSING.test(plain)) return other(text, 'missing');
  return other(text, BROKEN.test(plain) && !DATE_OR_TIME.test(plain) ? 'broken' : 'word');
}

export function numberCell(value: number, imaginary?: number): Cell {
  if (Number.isNaN(value + (imaginary ?? 0))) return other('NaN', 'missing');
  const numeral = String(value);
  return { text: numeral, kind: 'number', value, numeral, unit: '', imaginary };
}

function parseReal(text: string, plain: string): Cell | undefined {
  const [, sign, digits, typed] = NUMBER.exec(plain) ?? [];
  // 5M may be five million.
  if (!digits || digits.endsWith(',') || typed === 'M' || (typed && !isUnit(typed.toLowerCase())))
    return undefined;
  const numeral =
    sign + (/^[i∞]/i.test(digits) ? 'Infinity' : digits.replace(/[ '’]/g, '').replace(/d/i, 'e'));
  const isCommaDecimal = /^[^,]*,[^,.]*$/.test(numeral);
  const value = valueOf(numeral, isCommaDecimal);
  return { text, kind: 'number', value, numeral, unit: typed.toLowerCase() };
}

export function valueOf(numeral: string, isCommaDecimal: boolean): number {
  return Number(
    isCommaDecimal ? numeral.replaceAll('.', '').replace(',', '.') : numeral.replaceAll(',', ''),
  );
}

/** As MATLAB writes it, 1+2i, or NumPy, (1+2j). */
function parseComplex(text: string, plain: string): Cell | undefined {
  const [, real = '0', sign, imaginary] = COMPLEX.exec(plain) ?? [];
  return imaginary ? { ...numberCell(Number(real), Number(sign + imaginary)), text } : undefined;
}

/** Whether these are 0, 1, 2… or 1, 2, 3…, or count up by one from any whole number. */
export function isCounting(cells: readonly Cell[], from: 'start' | 'anywhere' = 'start'): boolean {
  const first = cells.at(0)?.value ?? NaN;
  const isStart = from === 'start' || cells.length === 1 ? first <= 1 : true;
  return isStart && cells.every((cell, i) => isWhole(cell) && cell.value === first + i);
}

export function isWhole({ value, unit, imaginary }: Cell): boolean {
  return Number.isInteger(value) && value >= 0 && unit === '' && imaginary === undefined;
}

export function areDistinct(cells: readonly Cell[]): boolean {
  return new Set(cells.map(({ text }) => text)).size === cells.length;
}
