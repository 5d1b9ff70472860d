import type { Position } from '@libs/cellfree';
import { count, LIMITS, show } from '@libs/common';
import {
  parseCell,
  doubtAboutMetres,
  isTableText,
  readPositions,
  tableOfText,
  wantedPositions,
} from '@libs/tables';
import { isOption, type SweptName } from '../keys/options.js';
import { isParameter } from '../keys/parameters.js';
import type { SettingName } from '../keys/settings.js';
import { requireKey } from '../keys/keys.js';
import {
  checkedNumber,
  fail,
  type Field,
  isEmptyList,
  isNone,
  readQuantity,
  readValue,
} from './value.js';
import { readValues } from './values.js';
import { readRules } from './user-code.js';

const LONGEST_NAME = 200;
const METRES = { min: -1e8, max: 1e8, unit: 'm' } as const;

/** The value of a setting, or nothing where it says "none". */
export function readSetting(key: SettingName, raw: unknown, field: Field): unknown {
  if (isEmptyList(raw)) return undefined;
  if (key === 'name') return readName(raw, field);
  if (isNone(raw) && !field.declaration.default) return undefined;
  switch (key) {
    case 'qosPerUser':
      return readValues(raw, field);
    case 'together':
      return readGroups(raw, field);
    case 'apPositions':
      return readPairs(raw, field, LIMITS.antennas);
    case 'userPositions':
      return readPairs(raw, field, LIMITS.users);
    case 'measures':
      return readOneFile(raw, field);
    default:
      return readValue(Array.isArray(raw) && raw.length === 1 ? raw[0] : raw, field);
  }
}

function readOneFile(raw: unknown, field: Field): unknown {
  const files = readRules(raw, field);
  return files.length === 1 ? files[0] : fail(field, `takes one file, got ${show(raw)}`);
}

function readName(raw: unknown, field: Field): string {
  const name = typeof raw === 'string' || typeof raw === 'number' ? String(raw).trim() : '';
  if (name === '' || name.length > LONGEST_NAME || /[\p{Cc}\p{Cs}\uFFFE\uFFFF]/u.test(name)) {
    fail(field, `must be one line of text, of 1 to ${LONGEST_NAME} characters, got ${show(raw)}`);
  }
  return name.normalize('NFC');
}

function readGroups(raw: unknown, field: Field): SweptName[][] {
  const isNested = Array.isArray(raw) && raw.every(Array.isArray);
  const groups: unknown[] = isNested ? raw : typeof raw === 'string' ? raw.split(';') : [raw];
  const seen = new Set<string>();
  return groups.map((group) => {
    const words: unknown =
      typeof group === 'string' ? group.split(/[\s,[\]]+/).filter(Boolean) : group;
    if (
      !Array.isArray(words) ||
      words.length < 2 ||
      !words.every((word) => typeof word === 'string')
    ) {
      return fail(
        field,
        `must list two or more parameters, as in [aps, antennas], got ${show(raw)}`,
      );
    }
    return words.map((word) => {
      const key = isOption(word) ? word : requireKey(word);
      if (!isParameter(key) && !isOption(key))
        return fail(field, `names ${key}, which takes one value; name parameters only`);
      if (seen.has(key)) fail(field, `names ${key} twice; put it in one group`);
      seen.add(key);
      return key;
    });
  });
}

/** Text of more than one line is the table itself. Text of one line names a file, and is refused. */
function readPairs(given: unknown, field: Field, most: number): Position[] {
  const raw = isTableText(given) ? pairsOfText(given, field) : given;
  if (!Array.isArray(raw)) {
    const hint =
      typeof raw === 'string'
        ? '; only the cellfree command reads files, so send the pairs themselves'
        : '';
    return fail(field, `must be a list of [x, y] pairs in metres, got ${show(raw)}${hint}`);
  }
  // MATLAB's jsonencode writes a matrix of one row without its outer brackets.
  const pairs: unknown[] =
    raw.length === 2 && raw.every((x) => !complexPair(x) && readQuantity(x)) ? [raw] : raw;
  if (pairs.length > most)
    fail(field, `has ${count(pairs.length)} pairs; the most is ${count(most)}`);
  const metres = { ...field, declaration: { ...field.declaration, number: METRES } };
  const positions = pairs.map((item, index): Position => {
    const pair = complexPair(item) ?? item;
    const [x, y] = Array.isArray(pair) && pair.length === 2 ? pair.map(readQuantity) : [];
    if (!x || !y)
      return fail(field, `pair ${index + 1} must be [x, y] in metres, got ${show(item)}`);
    return [checkedNumber(x, metres, METRES), checkedNumber(y, metres, METRES)];
  });
  const doubt = doubtAboutMetres(positions);
  if (doubt) field.warn(`${field.key} ${doubt}`);
  return positions;
}

function complexPair(item: unknown): Position | undefined {
  const { value, imaginary } = parseCell(typeof item === 'string' ? item : '');
  return imaginary === undefined ? undefined : [value, imaginary];
}

/** Warnings are all that reaches the sender of a table, so one says what was changed or left out. */
function pairsOfText(text: string, field: Field): Position[] {
  const { positions, reading } = readPositions(
    tableOfText(text, field.key, wantedPositions(field.key)),
  );
  if (!/ in metres; passed over (nothing|the header)$/.test(reading)) field.warn(reading);
  return positions;
}
