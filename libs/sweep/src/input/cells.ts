import { parse } from 'csv-parse/sync';

export interface Row {
  /** From 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

const NUMBER = /^[+-]?(?:\d[\d.,]*|[.,]\d+)(?:e[+-]?\d+)?$/i;
const MISSING = /^(?:|-+|[+-]?(?:nan|inf|infinity)|n\/?a|null|none|#.*)$/i;
const LINES_TO_JUDGE_BY = 50;

export const isNumeric = (cell: string): boolean => NUMBER.test(cell);
export const isMissing = (cell: string): boolean => MISSING.test(cell);
export const isText = (cell: string): boolean => !isNumeric(cell) && !isMissing(cell);

function splitLine(line: string, delimiter: string): string[] {
  const text =
    delimiter === ' '
      ? line
          .trim()
          .replace(/\s+/g, ' ')
          .replace(/(?<=\d) (?=(?:dB|m)\b)/g, '')
      : line;
  let cells = text.split(delimiter);
  if (text.includes('"')) {
    try {
      [cells] = parse(text, {
        delimiter,
        relax_quotes: true,
        trim: delimiter !== ' ' && delimiter !== '\t',
      });
    } catch {
      // A stray quote, as in a title. A cell of data that has one is refused later, by name.
    }
  }
  return cells.map((cell) =>
    cell
      .trim()
      .replace(/[−–]/g, '-')
      .replace(/^-?\d{1,3}(?: \d{3})+(?:[.,]\d+)?$/, (grouped) =>
        delimiter === ',' ? grouped : grouped.replaceAll(' ', ''),
      )
      .replace(/^'?([+-]?[\d.,]+(?:e[+-]?\d+)?) ?(?:dB|m)?$/i, (whole, number: string) =>
        whole.endsWith('M') ? whole : number,
      ),
  );
}

/** The delimiter that leaves the most whole numbers and the fewest broken ones. */
function bestDelimiter(lines: readonly string[]): string {
  const sample = lines.slice(-LINES_TO_JUDGE_BY);
  const scores = ['\t', ';', ',', ' ', '|'].map((delimiter) => {
    const cells = sample.flatMap((line) => splitLine(line, delimiter));
    const numbers = cells.filter(
      (cell) => isNumeric(cell) && !/,$|,.*,|\..*,.*\./.test(cell),
    ).length;
    const broken = cells.filter((cell) => isText(cell) && /\d/.test(cell)).length;
    const occurs = sample.some((line) => line.trim().includes(delimiter));
    return { delimiter, score: numbers - broken + (occurs ? 0.5 : 0) };
  });
  return scores.reduce((best, next) => (next.score > best.score ? next : best)).delimiter;
}

/** The cells of each line that is not blank or a comment, and the comments apart. */
export function splitRows(text: string): { rows: Row[]; comments: string[] } {
  const isComment = (line: string): boolean =>
    /^\s*(?:#(?![A-Z/0]+[!?,;\t])|%|\/\/|"?sep=)/.test(line);
  const all = text.split('\n').map((content, index) => ({ content, line: index + 1 }));
  const lines = all.filter(({ content }) => /[^\s,;"]/.test(content) && !isComment(content));
  const delimiter = bestDelimiter(lines.map(({ content }) => content));
  return {
    rows: lines.map(({ content, line }) => ({ line, cells: splitLine(content, delimiter) })),
    comments: all.map(({ content }) => content).filter(isComment),
  };
}
