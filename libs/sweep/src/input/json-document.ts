import { InputError, isMap } from '@libs/common';
import type { Entry } from './entry.js';
import { isEmptyList, POINT_OR_THOUSANDS } from './value.js';

export const REPEATED_KEY = 'a key is given twice here; remove one';
export const AMBIGUOUS_LIST =
  'this list is ambiguous; write decimals with a point, and a space after each comma';

/** Such as [0,5, 1,25], which may be two values or four. */
export function isAmbiguousList(text: string): boolean {
  if (!/\d,\d/.test(text)) return false;
  const items = text.slice(1, -1).trim().split(/, +/);
  return items.length > 1 && items.every((item) => /^\d+(,\d+)?$/.test(item));
}

/**
 * The entries of a JSON object; nothing if the text is not one. The YAML parser reads JSON too, but
 * a hundred times more slowly, and a server waits for it. jsonc-parser would give positions, but it
 * overflows the stack on deep nesting, and takes seconds over a body of blanks.
 */
export function jsonEntries(text: string, source?: string): Entry[] | undefined {
  try {
    if (!isMap(JSON.parse(text))) return undefined;
  } catch {
    return undefined;
  }
  const entries: Entry[] = [];
  const keysByDepth: Set<string>[] = [];
  let [line, word] = [1, ''];
  let member: { key: string; line: number; start: number } | undefined;
  const refuse = (reason: string): never => {
    throw new InputError(`${source ? `${source}:` : 'line '}${line}: ${reason}`);
  };
  // JSON.parse has checked the syntax, but hides lines, spellings and keys that are given twice.
  for (const { 0: token, index } of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[{}:\n]/g)) {
    const startsMember = token === ':' && keysByDepth.length === 1;
    if (member && (startsMember || (token === '}' && keysByDepth.length === 1))) {
      const end = startsMember ? text.lastIndexOf(',', text.lastIndexOf(word, index)) : index;
      const typed = text.slice(member.start, end).trim();
      if (typed.startsWith('[') && isAmbiguousList(typed)) refuse(AMBIGUOUS_LIST);
      const { key } = member;
      entries.push({
        key,
        value: valueOf(key, typed),
        where: source && `${source}:${member.line}`,
      });
    }
    if (token === '\n') line++;
    else if (token === '{') keysByDepth.push(new Set());
    else if (token === '}') keysByDepth.pop();
    else if (token !== ':') word = token;
    else if (startsMember) member = { key: JSON.parse(word) as string, line, start: index + 1 };
    else if (keysByDepth.at(-1)?.size === keysByDepth.at(-1)?.add(word).size) refuse(REPEATED_KEY);
  }
  return entries;
}

function valueOf(key: string, typed: string): unknown {
  const value: unknown = JSON.parse(typed);
  // MATLAB writes [] for a field that was left empty.
  if (isEmptyList(value)) return undefined;
  const keepsSpelling = key.toLowerCase() === 'name' || POINT_OR_THOUSANDS.test(typed);
  return keepsSpelling && (typeof value === 'number' || typeof value === 'boolean') ? typed : value;
}
