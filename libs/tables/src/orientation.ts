import { isApWord, isFiller, isUserWord, nodeNamedBy, splitWords } from './table/words.js';

/** "First row: users" speaks of the header. */
const ONE_LINE = /\b(?:first|last|top|left|header)\b|\b(?:row|col|column) ?\d/i;

/** Whether a corner such as UE\AP puts the users down the side. */
export function isTransposedCorner(corner: string): boolean {
  return corner.split(/[\\/]/).map(nodeNamedBy).join() === 'user,ap';
}

/** Whether a remark says "rows: users", "a column for each AP", "users x APs" or the like. */
export function saysTransposed(note: string): boolean {
  return note.split(/[,;.()]|\band\b/, 20).some((clause) => {
    if (ONE_LINE.test(clause)) return false;
    // A letter for each word: AP, user, row, column, times, or none of them.
    const letters = splitWords(clause.replaceAll('×', ' x '))
      .filter((word) => !isFiller(word))
      .map(letterOf)
      .join('');
    // "Columns: AP, u1, u2" lists the columns, and "3 users x 4 APs" only counts.
    if (/\bcol\w*\W+ap\W*$/i.test(clause)) return false;
    return /^-*(?:ru|ur|ca|ac)+$/.test(letters) || (letters.includes('uxa') && !/\d/.test(clause));
  });
}

function letterOf(word: string): string {
  if (isApWord(word)) return 'a';
  if (isUserWord(word)) return 'u';
  if (/^(?:rows?|col(?:umn)?s?)$/.test(word)) return word[0];
  return word === 'x' || word === 'by' ? 'x' : '-';
}
