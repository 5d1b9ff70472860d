import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '@libs/common';
import { type Cell, parseCell, type Grid, isFilled, isNumber, type Row } from './cell.js';
import { checkSize } from './size.js';

/** The less often one stands in a text, the earlier it comes. A space stands for any run of blanks. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const SHARE_OF_BEST_FIT = 0.6;
const LINES_TO_JUDGE_BY = 50;
const CHARACTERS_TO_JUDGE_BY = 2000;

const COMMENT = /^\s*(?:#(?!N\/A|[A-Z/0]+[!?])|%|\/\/|```|"?sep=)/;
const BLANK = /^[\s,;|"]*$/;
/** No line can hold it. */
const LINE_END = '<\n>';

export function startsAsComment(text: string): boolean {
  return COMMENT.test(text);
}

/** Cuts text into cells. */
export function splitText(text: string, source: string): Grid {
  const lines = text.split('\n');
  const delimiter = bestDelimiter(lines);
  const prepared = lines.map((line) => prepare(line, delimiter));
  checkSize(measureSize(prepared, delimiter), source);
  const rows: Row[] = [];
  let line = 1;
  for (const fields of splitRecords(prepared, delimiter)) {
    const comment = startsAsComment(lines[line - 1] ?? '') ? lines[line - 1].trim() : undefined;
    const cells = fields.length > 1 || fields[0] ? parseCells(fields, delimiter) : [];
    if (cells.some(isFilled)) rows.push({ line, cells, comment });
    const first = line++;
    for (const field of fields) if (field.includes('\n')) line += field.split('\n').length - 1;
    if (line > first + 1)
      refuseSwallowedRows(prepared.slice(first, line - 1), first, delimiter, source);
  }
  return { source, rows, delimiter };
}

/** The cells of one line, such as a header in a comment. */
export function splitLine(line: string, delimiter: string): Cell[] {
  return parseCells(splitFields(prepare(line, delimiter), delimiter), delimiter);
}

function prepare(line: string, delimiter: string): string {
  if (BLANK.test(line) && !hasOpenQuote(line)) return '';
  // A quote in a comment opens no cell.
  const safe = startsAsComment(line) && hasOpenQuote(line) ? line.replaceAll('"', "'") : line;
  if (delimiter !== ' ') return safe;
  // A unit, or the second half of 1 + 2i, belongs to the cell before it.
  return safe
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/(?<=\d) ([+-]) (?=[\d.][\d.e+-]{0,40}[ij]\b)/g, '$1')
    .replace(
      /(?<=\d|inf) (?=(?:dB[mW]?|[kcm]?m|ft|deg)(?: |$))| (?=[([][a-z°]+[)\]](?: |$))/gi,
      '',
    );
}

function hasOpenQuote(line: string): boolean {
  return line.includes('"') && line.split('"').length % 2 === 0;
}

/** One record for each line, or for several lines where a quoted cell runs over them. */
function splitRecords(lines: readonly string[], delimiter: string): string[][] {
  const whole = lines.some(hasOpenQuote) && parseCsv(lines, delimiter);
  if (whole) return whole;
  const quoted = lines.filter((line) => line.includes('"'));
  const parsed = parseCsv(quoted, delimiter);
  let next = 0;
  return lines.map((line) =>
    line.includes('"') && parsed?.length === quoted.length
      ? parsed[next++]
      : splitRoughly(line, delimiter),
  );
}

function splitFields(line: string, delimiter: string): string[] {
  return (line.includes('"') && parseCsv([line], delimiter)?.[0]) || splitRoughly(line, delimiter);
}

/** For a line without quotes, or a file with a stray one. A cell that this spoils is no number. */
function splitRoughly(line: string, delimiter: string): string[] {
  const fields = line.split(delimiter);
  return line.includes('"') ? fields.map((field) => field.replace(/^ ?"([^"]*)"$/, '$1')) : fields;
}

/**
 * The library builds an error for each record of another length than the first, even where it is
 * told to allow them, at 70 µs each. So it gets one record, with a cell between the lines.
 */
function parseCsv(lines: readonly string[], delimiter: string): string[][] | undefined {
  const joint = delimiter + LINE_END + delimiter;
  try {
    const [fields = []] = parse(lines.join(joint), {
      delimiter,
      record_delimiter: '\n\n',
      relax_quotes: true,
      trim: delimiter.trim() !== '',
    });
    const records: string[][] = [[]];
    for (const field of fields) {
      if (field === LINE_END) records.push([]);
      else records[records.length - 1].push(field.replaceAll(joint, '\n'));
    }
    return records;
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

/** Without a comment after the numbers, as in "10 20 # roof". */
function parseCells(fields: readonly string[], delimiter: string): Cell[] {
  const cells: Cell[] = [];
  for (const field of fields) {
    const cell = parseCell(field);
    if (!isNumber(cell) && /[#%]/.test(field)) {
      const before = delimiter === ' ' ? cells.at(-1) : parseCell(field.split(/\s[#%]/, 1)[0]);
      const opens = delimiter === ' ' ? /^(?:#$|%$|[#%]\p{Ll})/u : /\s[#%]\s?\S/;
      if (before && isNumber(before) && opens.test(field))
        return delimiter === ' ' ? cells : [...cells, before];
    }
    // Between commas, "1 200" is more likely a slip than a thousand.
    const isGlued = delimiter === ',' && isNumber(cell) && /\d \d/.test(cell.text);
    cells.push(isGlued ? { ...cell, kind: 'broken', value: NaN } : cell);
  }
  return cells;
}

/**
 * The first delimiter under which most lines fall into numbers, with no cell that is still several.
 * Later lines count for more, since the first may be titles.
 */
function bestDelimiter(lines: readonly string[]): string {
  const withDigits = lines.filter((line) => /\d/.test(line));
  const plain = withDigits.filter((line) => !startsAsComment(line) || /^#\d/.test(line));
  const sample = (plain.length > 0 ? plain : withDigits)
    .slice(-LINES_TO_JUDGE_BY)
    .map((line) => line.trim().slice(0, CHARACTERS_TO_JUDGE_BY));
  const scores = DELIMITERS.map((delimiter) =>
    sample.reduce((sum, line, i) => sum + (i + 1) * scoreFit(splitLine(line, delimiter)), 0),
  );
  return DELIMITERS[scores.findIndex((score) => score >= SHARE_OF_BEST_FIT * Math.max(...scores))];
}

function scoreFit(cells: readonly Cell[]): number {
  if (!cells.some(isNumber)) return 0;
  return cells.length === 1 ? 2 : cells.some(holdsDelimiter) ? 1 : 4;
}

function holdsDelimiter(cell: Cell): boolean {
  if (isNumber(cell)) return false;
  const pieces = cell.text.split(/[\s,;|"]+/);
  const numbers = pieces.filter((piece) => isNumber(parseCell(piece))).length;
  // The halves of a number that was cut at its decimal comma.
  if (/\s[-−]\d+$|^\d+\s/.test(cell.text)) return true;
  return numbers > 0 && (pieces.includes('') || (numbers > 1 && 2 * numbers >= pieces.length));
}

function measureSize(
  lines: readonly string[],
  delimiter: string,
): { cells: number; columns: number } {
  const size = { cells: 0, columns: 0 };
  for (const line of lines.filter(Boolean)) {
    let cells = 1;
    for (let at = line.indexOf(delimiter); at >= 0; at = line.indexOf(delimiter, at + 1)) cells++;
    size.cells += cells;
    size.columns = Math.max(size.columns, cells);
  }
  return size;
}

/** Two stray quotes, such as ditto marks, make one cell of the rows between them. */
function refuseSwallowedRows(
  inside: readonly string[],
  line: number,
  delimiter: string,
  source: string,
): void {
  const swallowed = inside.findIndex((text) => {
    const cells = text.split('"', 1)[0].split(delimiter).map(parseCell);
    return (
      cells.filter(isNumber).length > 1 ||
      (cells.length > 1 && cells.some(({ value }) => value < 0))
    );
  });
  if (swallowed < 0) return;
  throw new InputError(
    `${source}:${line + 1 + swallowed}: this may be a row of its own, or part of a remark whose quote opens on line ${line}; close that quote on its line`,
  );
}
