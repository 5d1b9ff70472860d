import { InputError, isMap, plainWord, show } from '@libs/common';
import { readFigure } from '../keys/figure.js';
import { requireKey, type SectionName } from '../keys/keys.js';
import { isParameter, PARAMETERS } from '../keys/parameters.js';
import type { ShownIn } from '../keys/shown.js';
import { spellingOf, spellingsOf } from '../keys/units.js';
import type { Entry } from './entry.js';
import { flattenOptions, itemsOfText, readOptions, readSchemeDigests } from './user-code.js';
import { isNone } from './value.js';

type Members = Readonly<Record<string, unknown>>;

/** For each key that holds keys of its own, what checks them. */
export const SECTION_READERS = {
  options: readOptions,
  schemeDigests: readSchemeDigests,
  figure: readFigure,
  shownIn: readShownIn,
} satisfies Record<SectionName, (given: Members) => object>;

/** The keys that an entry gives to its section, as `figure: { x: aps }` or as `figure.x: aps`. */
export function readMembers(section: SectionName, entry: Entry): Members | 'none' {
  const members = findMembers(section, entry);
  return section === 'options' && members !== 'none' ? flattenOptions(members) : members;
}

function findMembers(section: SectionName, { key, value, where }: Entry): Members | 'none' {
  const dot = key.indexOf('.');
  // On a command line, a comma always separates values.
  const isList = section === 'options' && where === '--set' && typeof value === 'string';
  if (dot >= 0) return { [key.slice(dot + 1).trim()]: isList ? itemsOfText(value) : value };
  if (value === undefined || isNone(value)) return 'none';
  if (isMap(value)) return value;
  throw new InputError(
    `${section} holds keys of its own, got ${show(value)}; write ${section}: { key: value }, or --set ${section}.key=value`,
    section,
  );
}

/** In one file, a key may not be given twice, however it is spelled. */
export function refuseRepeats(section: SectionName, members: Members, seen: Set<string>): void {
  for (const key of Object.keys(members)) {
    if (seen.size === seen.add(`${section}.${plainWord(key)}`).size)
      throw new InputError(`${show(key)} is given twice in ${section}; remove one`, section);
  }
}

function readShownIn(given: Members): ShownIn {
  return Object.fromEntries(
    Object.entries(given).map(([word, typed]) => {
      const key = requireKey(word);
      const unit = isParameter(key) ? PARAMETERS[key].number?.unit : undefined;
      if (!unit)
        throw new InputError(`shownIn names ${key}, which is no parameter with a unit`, 'shownIn');
      const spelling = typeof typed === 'string' && spellingOf(unit, typed.trim());
      if (spelling) return [key, spelling];
      throw new InputError(
        `shownIn has no unit ${show(typed)} for ${key}; use ${spellingsOf(unit).join(', ')}`,
        'shownIn',
      );
    }),
  );
}
