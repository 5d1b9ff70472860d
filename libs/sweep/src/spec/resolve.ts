import { InputError, show } from '@libs/common';
import type { Sources } from '../input/entry.js';
import { DECLARATIONS, SECTION_NAMES } from '../keys/keys.js';
import { isParameter } from '../keys/parameters.js';
import { DROPS_FOR_PRECISION } from '../keys/settings.js';
import { readEntries } from './resolve-entries.js';
import { checkSize } from './size.js';
import { type Draft, KEY_ORDER, listOf, type Spec, sweptNames, withList } from './spec.js';
import { applyUserFiles } from './user-files.js';

export interface Resolved {
  readonly spec: Spec;
  readonly warnings: string[];
}

/** Checks a sweep, and reports all that is wrong with its keys and values at once. */
export function resolveSpec(sources: Sources): Resolved {
  const warnings = [...(sources.warnings ?? [])];
  const given = readEntries(sources, warnings);
  applySite(given, warnings);
  applyUserFiles(given, sources, warnings);
  if (given.qosPerUser && given.qos) {
    throw new InputError('qosPerUser takes the place of qos; remove one of them', 'qosPerUser');
  }
  if (given.precision) given.drops ??= DROPS_FOR_PRECISION;
  const draft = withDefaults({ name: 'sweep', ...sources.defaults, ...given });
  checkGroups(draft);
  removeRepeats(draft, warnings);
  const spec = draft as Spec;
  checkSize(spec);
  return { spec, warnings };
}

function applySite(given: Draft, warnings: string[]): void {
  for (const [key, counted] of [
    ['apPositions', 'aps'],
    ['userPositions', 'users'],
  ] as const) {
    const size = given[key]?.length;
    if (size === undefined) continue;
    if (given[counted]?.some((value) => value !== size)) {
      throw new InputError(
        `${counted} is ${show(given[counted])}, but ${key} has ${size} pairs and sets the count; remove ${counted}`,
        counted,
      );
    }
    given[counted] ??= [size];
  }
  if ((given.apPositions ?? given.userPositions) && !given.wrapAround) {
    warnings.push(
      'wrapAround is true by default, so opposite edges of your site are neighbours; set it to false for a real site',
    );
  }
}

function withDefaults(given: Draft): Draft {
  const draft: Record<string, unknown> = {};
  for (const key of KEY_ORDER) {
    if (key === 'qos' && given.qosPerUser) continue;
    const declared = DECLARATIONS[key].default;
    const value = given[key] ?? (isParameter(key) ? declared : declared?.[0]);
    if (value !== undefined) draft[key] = value;
  }
  for (const name of SECTION_NAMES) if (given[name]) draft[name] = given[name];
  return draft;
}

function checkGroups(draft: Draft): void {
  for (const group of draft.together ?? []) {
    const sizes = group.map((name) => listOf(draft, name)?.length ?? 0);
    if (sizes.some((size) => size === 0 || size !== sizes[0])) {
      const found = group.map((name, i) => `${sizes[i]} for ${name}`).join(', ');
      throw new InputError(`together needs lists of one length, got ${found}`, 'together');
    }
  }
}

function removeRepeats(draft: Draft, warnings: string[]): void {
  const grouped = draft.together?.flat() ?? [];
  const groups = [
    ...(draft.together ?? []),
    ...sweptNames(draft)
      .filter((name) => !grouped.includes(name))
      .map((name) => [name]),
  ];
  for (const group of groups) {
    const seen = new Set<string>();
    const isNew = (listOf(draft, group[0]) ?? []).map(
      (_, i) => seen.size < seen.add(group.map((name) => listOf(draft, name)?.[i]).join()).size,
    );
    if (seen.size === isNew.length) continue;
    const repeated = group.map((name) => listOf(draft, name)?.[isNew.indexOf(false)]).join(', ');
    warnings.push(`${group.join(', ')} lists ${repeated} more than once; it runs once`);
    for (const name of group) {
      const distinct = listOf(draft, name)?.filter((_, i) => isNew[i]) ?? [];
      Object.assign(draft, withList(draft, name, distinct));
    }
  }
}
