import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  visit,
} from 'yaml';
import { InputError } from '../base/input-error.js';
import { count, show } from '../base/phrases.js';
import type { Entry } from './entry.js';
import { POINT_OR_THOUSANDS } from './value.js';

/** Well above what the largest sweep needs, and far below what would keep the parser for long. */
const MOST_ITEMS = 300_000;
const MOST_DEPTH = 20;
const MOST_ALIASES = 50;

/** Habits from other languages, for which the parser's own message would not help. */
const SLIPS: [RegExp, string][] = [
  [/^ *(?:%(?!YAML)|\/\/)/m, 'a comment starts with #'],
  [/^\w+:\S/m, 'put a space after the colon, as in "aps: 100"'],
  [/^\w+ *=/m, 'write a colon in place of =, as in "aps: 100"'],
];

/** The keys and values of a sweep in YAML or JSON, with their lines. A key may occur twice. */
export function parseSweepText(text: string, source?: string): Entry[] {
  const lines = new LineCounter();
  const place = (offset = 0): string =>
    `${source ? `${source}:` : 'line '}${lines.linePos(offset).line}`;
  refuseHugeStructure(text, source ?? 'the sweep');
  const spaced = text.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length));
  const document = parseDocument(spaced, {
    lineCounter: lines,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
  });
  const error = document.errors.at(0);
  const slip = SLIPS.find(
    ([pattern]) => (error ?? !isMap(document.contents)) && pattern.test(spaced),
  );
  if (slip) throw new InputError(`${place(spaced.search(slip[0]))}: ${slip[1]}`);
  if (error) {
    const reason =
      error.code === 'MULTIPLE_DOCS'
        ? 'a file holds one sweep, so remove the second "---"'
        : error.message;
    throw new InputError(`${place(error.pos[0])}: this is not valid YAML or JSON: ${reason}`);
  }
  const { contents } = document;
  if (contents === null || (isScalar(contents) && contents.source === '')) return [];
  if (!isMap(contents)) {
    throw new InputError(
      `${place(contents.range[0])}: a sweep is a set of keys and values, as in "aps: 100", got ${show(text.trim())}`,
    );
  }

  let aliases = 0;
  visit(document, (_, node, ancestors) => {
    const refuse = (reason: string): never => {
      throw new InputError(`${place((node as Node).range?.[0])}: ${reason}`);
    };
    if (ancestors.length > MOST_DEPTH) refuse('lists are nested too deeply for a sweep');
    if (isAlias(node)) {
      const target =
        node.resolve(document) ?? refuse(`the alias ${show(node.source)} has no anchor before it`);
      if (++aliases > MOST_ALIASES)
        refuse(`a sweep may have ${MOST_ALIASES} YAML aliases; write the values out`);
      visit(target, {
        Alias: () => refuse('a YAML alias may not refer to another alias; write the values out'),
      });
    }
    // Only its key can tell what it means, so it stays as it was typed.
    if (isScalar(node) && POINT_OR_THOUSANDS.test(node.source ?? '')) node.value = node.source;
    if (isSeq(node) && node.flow && node.range) {
      const items = spaced
        .slice(node.range[0] + 1, node.range[1] - 1)
        .trim()
        .split(/, +/);
      if (
        items.length > 1 &&
        items.every((item) => /^\d+(,\d+)?$/.test(item)) &&
        items.some((item) => item.includes(','))
      ) {
        refuse('this list is ambiguous; write decimals with a point, and a space after each comma');
      }
    }
    if (isMap(node) && node !== contents) {
      const keys = node.items.map(({ key }) => String(key));
      if (new Set(keys).size < keys.length) refuse('a key is given twice here; remove one');
    }
  });

  return contents.items.map(({ key, value }) => ({
    key: String(key),
    value: isNode(value)
      ? valueOf(String(key), value, (node) => node.toJS(document, { maxAliasCount: -1 }))
      : null,
    where: source && place(key.range[0]),
  }));
}

function valueOf(key: string, node: Node, toJs: (node: Node) => unknown): unknown {
  // The name 1.10 is not the number 1.1.
  return isScalar(node) && node.value !== null && key.toLowerCase() === 'name'
    ? node.source
    : toJs(node);
}

function refuseHugeStructure(text: string, source: string): void {
  let items = 0;
  const marks = /[,:[{*&!?#\n]|-(?=\s)/g;
  while (marks.test(text)) {
    if (++items > MOST_ITEMS + 1e5) {
      throw new InputError(
        `${source} has over ${count(MOST_ITEMS)} values or lines, more than any sweep within the limits; use a range`,
      );
    }
  }
  if (/(?:[[{]\s*|- +){100}/.test(text))
    throw new InputError(`${source}: lists are nested too deeply for a sweep`);
}
