import { count, InputError, LIMITS, type Problem, show } from '@libs/common';
import type { Entry, Sources } from '../input/entry.js';
import { readRules } from '../input/user-code.js';
import { readMembers, refuseRepeats, SECTION_READERS } from '../input/sections.js';
import { readSetting } from '../input/setting-value.js';
import { readValues } from '../input/values.js';
import { refuseHugeEntries } from '../input/written-size.js';
import {
  DECLARATIONS,
  findKey,
  findSection,
  type Key,
  requireKey,
  SECTION_NAMES,
  type SectionName,
} from '../keys/keys.js';
import { isParameter, PARAMETER_NAMES } from '../keys/parameters.js';
import { type ShownIn, unitToShow } from '../keys/shown.js';
import type { Draft } from './spec.js';

const MOST_PROBLEMS = 20;

const at = ({ where }: Entry, message: string): string =>
  where ? `${where}: ${message}` : message;

/** Gathers what is wrong, so that all of it is reported at once. */
class Problems {
  private readonly found: Problem[] = [];

  attempt(entry: Entry, action: () => void): void {
    if (this.found.length >= MOST_PROBLEMS) return;
    try {
      action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const field = error.problems[0].field ?? entry.key;
      this.found.push({ field, message: at(entry, error.message) });
    }
  }

  throwAny(): void {
    if (this.found.length > 0) throw new InputError(this.found);
  }
}

/** The checked value of each key that is given. */
export function readEntries(sources: Sources, warnings: string[]): Draft {
  if (!sources.isStored)
    refuseHugeEntries([...(sources.entries ?? []), ...(sources.overrides ?? [])]);
  const problems = new Problems();
  const given: Record<string, unknown> = {};
  const units = new Map<Key, Set<string>>();
  const byKey = entriesByKey(sources, problems);
  for (const [key, entry] of byKey) {
    if (!byKey.has('together')) refuseLongRanges(given);
    const own: string[] = [];
    const field = {
      key,
      declaration: DECLARATIONS[key],
      commasSeparate: sources.overrides?.includes(entry) ?? false,
      warn: (message: string): unknown => own.length === 0 && own.push(at(entry, message)),
      units: new Set<string>(),
    };
    problems.attempt(entry, () => {
      if (entry.value === undefined) {
        if (isParameter(key)) field.warn(`${key} is empty, so its default holds`);
        return;
      }
      const value = isParameter(key)
        ? (field.declaration.takesFile ? readRules : readValues)(entry.value, field)
        : readSetting(key, entry.value, field);
      if (value !== undefined) given[key] = value;
    });
    units.set(key, field.units);
    warnings.push(...own);
  }
  for (const name of SECTION_NAMES) given[name] = readSection(name, sources, problems);
  problems.throwAny();
  return { ...given, shownIn: unitsToShow(given, units, sources) };
}

/** A few lines can hold millions of values, so the rest is not expanded once the sweep is too large. */
function refuseLongRanges(given: Draft): void {
  const long = PARAMETER_NAMES.filter((name) => (given[name]?.length ?? 0) > LIMITS.points / 10);
  if (long.length < 2 || long.some((name) => new Set(given[name]).size <= 10)) return;
  throw new InputError(
    `${long.join(' and ')} alone make too many points, and the most is ${count(LIMITS.points)}; use fewer values, or split the sweep`,
    long[0],
  );
}

function entriesByKey(
  { entries = [], overrides = [] }: Sources,
  problems: Problems,
): Map<Key, Entry> {
  const hasValue = ({ key }: Entry): boolean => key !== '$schema' && !findSection(key);
  const byKey = new Map<Key, Entry>();
  for (const entry of entries.filter(hasValue)) {
    problems.attempt(entry, () => {
      const key = requireKey(entry.key);
      const first = byKey.get(key);
      if (first) {
        throw new InputError(
          `${key} is given twice, as ${show(first.key)}${first.where ? ` at ${first.where}` : ''} and as ${show(entry.key)}; remove one`,
          key,
        );
      }
      byKey.set(key, entry);
    });
  }
  for (const entry of overrides.filter(hasValue))
    problems.attempt(entry, () => byKey.set(requireKey(entry.key), entry));
  return byKey;
}

/** An override changes the keys of a section that it names, and leaves the others. */
function readSection(
  name: SectionName,
  { entries = [], overrides = [] }: Sources,
  problems: Problems,
): object | undefined {
  const read = SECTION_READERS[name];
  const members = new Map<string, unknown>();
  const seen = new Set<string>();
  const own = [...entries, ...overrides].filter(({ key }) => findSection(key) === name);
  for (const entry of own) {
    problems.attempt(entry, () => {
      const given = readMembers(name, entry);
      if (given === 'none') return members.clear();
      if (!overrides.includes(entry)) refuseRepeats(name, given, seen);
      for (const [key, value] of Object.entries(given)) {
        if (value === undefined) continue;
        read({ [key]: value });
        members.delete(key);
        members.set(key, value);
      }
    });
  }
  let section = {};
  if (own.length > 0) problems.attempt(own[0], () => (section = read(Object.fromEntries(members))));
  return Object.keys(section).length > 0 ? section : undefined;
}

/** `shownIn` wins over the unit of a value, unless only the value is overridden. */
function unitsToShow(
  given: Draft,
  units: ReadonlyMap<Key, ReadonlySet<string>>,
  { overrides = [] }: Sources,
): ShownIn | undefined {
  const isAskedLast = overrides.some(({ key }) => findSection(key) === 'shownIn');
  const shown = PARAMETER_NAMES.flatMap((name) => {
    const isOverridden = !isAskedLast && overrides.some(({ key }) => findKey(key) === name);
    const asked = isOverridden ? undefined : given.shownIn?.[name];
    const unit = unitToShow(
      name,
      given[name] ?? [],
      asked ? [asked] : [...(units.get(name) ?? [])],
    );
    return unit ? [[name, unit] as const] : [];
  });
  return shown.length > 0 ? Object.fromEntries(shown) : undefined;
}
