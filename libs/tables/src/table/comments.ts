import { InputError, show } from '@libs/common';
import { areDistinct, type Grid, isCounting, isNumber, type Row } from './cell.js';
import { isLabelledAlike, labelOf, type Shape, valuesIn } from './shape.js';
import { splitLine } from './split.js';
import { areNumberedAlike, HASH_NUMBER, isApWord, isUserWord, splitWords } from './words.js';

/** Tells comments, and rows that were commented out, from rows whose label starts with #. */
export function settleComments(
  { rows, source }: Grid,
  shape: Shape,
): { rows: Row[]; comments: Row[] } {
  const settled = { rows: [] as Row[], comments: [] as Row[] };
  for (const row of rows) {
    const isComment = row.comment !== undefined && !hasHashLabel(row, shape, source);
    settled[isComment ? 'comments' : 'rows'].push(row);
  }
  return settled;
}

function hasHashLabel(row: Row, shape: Shape, source: string): boolean {
  const { text } = row.cells[0];
  const mayBeRow =
    text.startsWith('#') &&
    !isNumber(labelOf(shape.typical, shape)) &&
    valuesIn(row, shape).some(isNumber);
  if (!mayBeRow) return false;
  if (HASH_NUMBER.test(text) || isLabelledAlike(text, shape)) return true;
  if (!valuesIn(row, shape).every(isNumber) || row.cells.length !== shape.typical.cells.length)
    return false;
  if (/^#(?:#|\s+\D|$)/.test(text) || isLabelledAlike(text.slice(1), shape)) return false;
  throw new InputError(
    `${source}:${row.line}: ${show(text)} may be a label, or a row that is commented out; remove the #, or start the line with ##`,
  );
}

const MOST_HEADING_WORDS = 4;

/** A comment between the rows that reads as the heading of another table, and not as a remark. */
export function secondHeading(
  comments: readonly Row[],
  body: readonly Row[],
  shape: Shape,
  delimiter = ',',
): Row | undefined {
  const [top, bottom] = [body[0].line, body[body.length - 1].line];
  const isProse = ({ comment = '' }: Row): boolean => {
    const cells = splitLine(comment.replace(/^[#%/\s]+/, ''), delimiter);
    const isRow = cells.filter(isNumber).length >= Math.max(2, shape.places.length);
    return !isRow && splitWords(comment).some((word) => word.length > 1);
  };
  const inner = comments.filter((row) => row.line > top && row.line < bottom && isProse(row));
  if (inner.length === 0) return undefined;
  const first = comments.findLast((row) => row.line < top && isProse(row));
  const firstWords = splitWords(first?.comment ?? '');
  const otherNodes = inner.find(({ comment = '' }) => {
    const [node, before] = [nodeHeadedBy(comment), nodeHeadedBy(first?.comment ?? '')];
    return node !== undefined && node !== (before ?? 'ap');
  });
  if (otherNodes ?? !first) return otherNodes;

  const taken = new Set([...body, ...comments].map(({ line }) => line));
  const rowLines = new Set(body.map(({ line }) => line));
  const labelsEachRow = body.every(({ line }) => taken.has(line - 1) && !rowLines.has(line - 1));
  if (labelsEachRow || labelsGoOn(body, shape)) return undefined;
  return inner.find(({ line, comment = '' }) => {
    const words = splitWords(comment);
    const isAlike =
      words.length === firstWords.length &&
      (words[0] === firstWords[0] || words.at(-1) === firstWords.at(-1));
    return isAlike || !taken.has(line - 1);
  });
}

/** As "# Users" or "% AP positions" does, and "# near a user" does not. */
function nodeHeadedBy(comment: string): 'ap' | 'user' | undefined {
  const words = splitWords(comment);
  if (words.length > MOST_HEADING_WORDS || /\p{L} ?\d/u.test(comment)) return undefined;
  const [subject = ''] = words.filter(
    (word) => !/^(?:the|of|positions?|locations?|coordinates)$/.test(word),
  );
  return isApWord(subject) ? 'ap' : isUserWord(subject) ? 'user' : undefined;
}

function labelsGoOn(body: readonly Row[], shape: Shape): boolean {
  const labels = body.map((row) => labelOf(row, shape));
  if (labels.some(isNumber)) return isCounting(labels);
  return areDistinct(labels) && areNumberedAlike(labels.map(({ text }) => text));
}
