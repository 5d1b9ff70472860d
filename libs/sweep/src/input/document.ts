import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  visit,
} from 'yaml';
import { InputError, show } from '@libs/common';
import type { Entry } from './entry.js';
import { AMBIGUOUS_LIST, isAmbiguousList, jsonEntries, REPEATED_KEY } from './json-document.js';
import { POINT_OR_THOUSANDS } from './value.js';
import { MOST_DEPTH, refuseHugeText, refuseHugeYaml, TOO_DEEP } from './written-size.js';

const MOST_ALIASES = 50;

/** YAML has no place for the unit in "apPowerW: [10, 20] dBm", so that value is taken as text. */
const UNIT_AFTER_LIST =
  /^(\w+: +)(\[[^[\]{}"'\\#\n]*\] {0,9}[\p{L}%°][\p{L}/]{0,12})(?= *(?: #.*)?$)/gmu;

/** Habits from other languages, for which the parser's own message would not help. */
const SLIPS: [RegExp, string][] = [
  [/^ *(?:%(?!YAML)|\/\/)/m, 'a comment starts with #'],
  [/^\w+:\S/m, 'put a space after the colon, as in "aps: 100"'],
  [/^\w+ *=/m, 'write a colon in place of =, as in "aps: 100"'],
  [
    /\d[ \]}]{0,9}[\]}] {0,9}[a-z%][a-z/]{0,12} *$/im,
    'put the unit after each number, as in [10 dBm, 20 dBm]',
  ],
];

/** The keys and values of a sweep in YAML or JSON, with their lines. A key may occur twice. */
export function parseSweepText(text: string, source?: string): Entry[] {
  refuseHugeText(text, source ?? 'the sweep');
  return jsonEntries(text, source) ?? yamlEntries(text, source);
}

function yamlEntries(text: string, source?: string): Entry[] {
  const lines = new LineCounter();
  const place = (offset = 0): string =>
    `${source ? `${source}:` : 'line '}${lines.linePos(offset).line}`;
  const spaced = text
    .replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length))
    .replace(UNIT_AFTER_LIST, '$1"$2"');
  const document = parsed(spaced, lines, source);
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
    if (ancestors.length > MOST_DEPTH) refuse(TOO_DEEP);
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
    if (
      isSeq(node) &&
      node.flow &&
      node.range &&
      isAmbiguousList(spaced.slice(node.range[0], node.range[1]))
    )
      refuse(AMBIGUOUS_LIST);
    if (isPair(node) && isScalar(node.key) && node.key.source === '<<') {
      const merged = isSeq(node.value) ? node.value.items : [node.value];
      if (!merged.every((each) => isMap(isAlias(each) ? each.resolve(document) : each)))
        throw new InputError(
          `${place(node.key.range?.[0])}: << takes ranges to merge, as in "<<: *name"`,
        );
    }
    if (isMap(node) && node !== contents) {
      const keys = node.items.map(({ key }) => String(key));
      if (new Set(keys).size < keys.length) refuse(REPEATED_KEY);
    }
  });

  return contents.items.map(({ key, value }) => ({
    key: String(key),
    value: isNode(value)
      ? readNode(String(key), value, (node) => node.toJS(document, { maxAliasCount: -1 }))
      : null,
    where: source && place(key.range[0]),
  }));
}

function parsed(text: string, lineCounter: LineCounter, source = 'the sweep'): Document.Parsed {
  refuseHugeYaml(text, source);
  try {
    return parseDocument(text, {
      // Whatever version the file claims: in YAML 1.1, 20:40 is 1240, and the key y is true.
      schema: 'core',
      merge: true,
      resolveKnownTags: false,
      lineCounter,
      uniqueKeys: false,
      prettyErrors: false,
      logLevel: 'error',
    });
  } catch (error) {
    // The parser calls itself for each level, and runs out of stack.
    throw error instanceof RangeError ? new InputError(`${source}: ${TOO_DEEP}`) : error;
  }
}

function readNode(key: string, node: Node, toJs: (node: Node) => unknown): unknown {
  // The name 1.10 is not the number 1.1.
  return isScalar(node) && node.value !== null && key.toLowerCase() === 'name'
    ? node.source
    : toJs(node);
}
