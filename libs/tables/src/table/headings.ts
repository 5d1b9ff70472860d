import { InputError } from '@libs/common';
import { areDistinct, isCounting, isFilled, isNumber, isWhole, isWord, type Row } from './cell.js';
import { isLabelledAlike, labelOf, mayBeValue, type Shape, valuesIn } from './shape.js';
import { isApWord, isLabelWord, isUnitWord, isUserWord, splitWords } from './words.js';

export interface Parts {
  readonly titles: readonly Row[];
  /** The row of names, and any rows of units below it. */
  readonly header: readonly Row[];
  readonly body: readonly Row[];
  readonly footers: readonly Row[];
}

/**
 * Divides rows into what stands above the data, the data, and what stands below. A faulty row of
 * data must stay in the body, where its fault is named.
 */
export function findBody(rows: readonly Row[], shape: Shape, source: string): Parts {
  const firstSure = rows.findIndex((row) => row === shape.typical || isSurelyData(row, shape));
  const headerAt = findHeader(rows.slice(0, firstSure), shape);
  let start = headerAt + 1;
  const staysAbove = (row: Row): boolean =>
    headerAt < 0 ? !mayBeData(row, shape) : continuesHeader(row, shape);
  while (start < firstSure && staysAbove(rows[start])) start++;
  let end = rows.length;
  while (rows[end - 1] !== shape.typical && isFooter(rows[end - 1], rows[end - 2], shape)) end--;
  if (headerAt < 0) {
    refuseBareNumbering(rows[start], shape, source);
    refuseBareIds(rows[start], shape, source);
  }
  const titlesEnd = headerAt < 0 ? start : headerAt;
  return {
    titles: rows.slice(0, titlesEnd),
    header: rows.slice(titlesEnd, start),
    body: rows.slice(start, end),
    footers: rows.slice(end),
  };
}

/** It has a number wherever the data have one, or a label that goes on from theirs. */
function isSurelyData(row: Row, shape: Shape): boolean {
  const values = valuesIn(row, shape);
  const isFull = values.every(isNumber) && values.some((cell) => mayBeValue(cell, shape));
  return (isFull && !isNumbering(row, shape)) || isLabelledAlike(labelOf(row, shape).text, shape);
}

/** With no header to mark the start of the data, only what reads as prose is a title. */
function mayBeData(row: Row, shape: Shape): boolean {
  const filled = row.cells.filter(isFilled);
  const values = valuesIn(row, shape);
  const words = values.filter(isWord).length;
  const like = filled.filter((cell) => (isNumber(cell) ? mayBeValue(cell, shape) : !isWord(cell)));
  const hasOddLabel = isWord(labelOf(row, shape)) && isNumber(labelOf(shape.typical, shape));
  if (words === 0) return like.length > 0 || (values.every(isNumber) && !hasOddLabel);
  const endsInValues = filled.slice(-values.length).every((cell) => mayBeValue(cell, shape));
  if (endsInValues) return true;
  return filled.length === shape.typical.cells.filter(isFilled).length
    ? like.length >= words
    : like[0] === filled[0] && filled.filter(isWord).length < 2;
}

/** The last row that plainly names the columns; failing that, the last that may. */
function findHeader(above: readonly Row[], shape: Shape): number {
  const mayBeHeader = (row: Row): boolean => {
    if (isNumbering(row, shape)) return true;
    const values = valuesIn(row, shape);
    const hasNames = 2 * values.filter(isWord).length > values.length;
    return (
      hasNames &&
      !isUnitsRow(row, shape) &&
      !row.cells.some((cell) => isNumber(cell) && cell.unit) &&
      !mayBeData(row, shape)
    );
  };
  const isPlain = (row: Row): boolean =>
    !valuesIn(row, shape).some((cell) => mayBeValue(cell, shape)) &&
    shape.kind.isHeader(row.cells.map(({ text }) => text));
  const plain = above.findLastIndex(isPlain);
  const likely = above.findLastIndex(mayBeHeader);
  const isTitleOverHeader = likely > plain && namesLabels(above[likely], shape);
  if (plain >= 0 && !isTitleOverHeader) return plain;
  return likely >= 0 ? likely : above.findLastIndex((row) => isUnitsRow(row, shape));
}

/** Its first cell heads the labels, and is not one of them. */
function namesLabels(row: Row, shape: Shape): boolean {
  const { text } = labelOf(row, shape);
  return !/\d/.test(text) && splitWords(text).every((word) => isLabelWord(word) || isApWord(word));
}

/** Numbers as the names of columns: pandas' 0, 1, 2, or the ids of users above their gains. */
function isNumbering(row: Row, shape: Shape): boolean {
  // Between spaces, an empty corner leaves the row one cell short.
  const isShort = row.cells.length === shape.typical.cells.length - 1;
  if (shape.isNegative) {
    const names = isShort ? row.cells : valuesIn(row, shape);
    const areNames = names.every((cell) => isWhole(cell) || isWord(cell)) && areDistinct(names);
    return areNames && names.some(isWhole) && !row.cells.some(({ value }) => value < 0);
  }
  const names = isShort ? row.cells : row.cells.slice(shape.labelAt + 1);
  const hasCorner = isShort || (!isNumber(labelOf(row, shape)) && namesLabels(row, shape));
  const filled = names.filter(isFilled);
  const isLikeData = labelOf(row, shape).text === labelOf(shape.typical, shape).text;
  if (isLikeData) return false;
  if (shape.kind.values === 'any') return hasCorner && filled.length > 1 && isCounting(filled);
  // Losses are positive, as ids are, so the corner must tell.
  if (!isShort && headsMatrix(labelOf(row, shape).text))
    return filled.length > 0 && filled.every(isWhole) && areDistinct(filled);
  return hasCorner && filled.length > 1 && isCounting(filled, 'anywhere');
}

/** A corner such as AP, AP\UE or "Path loss (dB)". */
function headsMatrix(corner: string): boolean {
  const words = splitWords(corner);
  const isOfMatrix = (word: string): boolean =>
    isLabelWord(word) ||
    isApWord(word) ||
    isUserWord(word) ||
    /^(?:path|(?:path)?loss|pl|gains?|linear|in|db)$/.test(word);
  return words.length > 0 && !/\d/.test(corner) && words.every(isOfMatrix);
}

function isUnitsRow(row: Row, shape: Shape): boolean {
  const words = row.cells.slice(shape.places[0]).flatMap(({ text }) => splitWords(text));
  return words.length > 0 && !row.cells.some(isNumber) && words.every(isUnitWord);
}

/** A row of dashes with no label, a row of units, or the row in which pandas names its index. */
function continuesHeader(row: Row, shape: Shape): boolean {
  const isRule = row.cells.every(({ text }) => /^[-=:]*$/.test(text));
  return (
    (isRule && !isNumber(labelOf(shape.typical, shape))) ||
    isUnitsRow(row, shape) ||
    (namesLabels(row, shape) &&
      row.cells.filter(isFilled).length === 1 &&
      isWord(labelOf(row, shape)))
  );
}

/** Prose below the data. Right below them it must hold no number, and not pass for a label. */
function isFooter(row: Row, previous: Row, shape: Shape): boolean {
  if (isSurelyData(row, shape) || mayBeData(row, shape)) return false;
  const isProse = row.cells.some(({ text }) => /:|\S \S+ \S/.test(text));
  const isWide = valuesIn(row, shape).every(isFilled);
  if (row.line > previous.line + 1)
    return isProse || !isWide || row.cells.length !== shape.typical.cells.length;
  if (row.cells.some(isNumber)) return false;
  return isProse || (!isWide && isNumber(labelOf(shape.typical, shape)));
}

/** Among coordinates, nothing tells the header that pandas makes up from a position. */
function refuseBareNumbering({ cells, line }: Row, shape: Shape, source: string): void {
  const filled = cells.filter(isFilled);
  if (shape.kind.values !== 'any' || filled.length < 2) return;
  if (!filled.every(({ text }, i) => text === String(i))) return;
  throw new InputError(
    `${source}:${line}: 0 and 1 may be the header of pandas or a position; put a header x,y in its place or above it`,
  );
}

/** Among losses, a first row that counts up may be a header with no corner. */
function refuseBareIds(row: Row, shape: Shape, source: string): void {
  if (shape.kind.values === 'any' || isLabelledAlike(labelOf(row, shape).text, shape)) return;
  const values = valuesIn(row, shape);
  const mayBeChance = values.length <= (valuesIn(shape.typical, shape).every(isWhole) ? 2 : 1);
  if (mayBeChance || !isCounting(values, 'anywhere')) return;
  throw new InputError(
    `${source}:${row.line}: this row counts up, so it may be the ids of users or an AP; put a header such as u1,u2 in its place or above it`,
  );
}
