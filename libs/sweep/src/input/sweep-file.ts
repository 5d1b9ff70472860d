import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, parse } from 'node:path';
import { decodeText, InputError, readBytes, show } from '@libs/common';
import { isTableText, openTable, readPositions, wantedPositions } from '@libs/tables';
import { findKey } from '../keys/keys.js';
import type { Entry, Sources } from './entry.js';
import { parseSweepText } from './document.js';
import { withUserFiles } from './user-files.js';
import { isNone } from './value.js';

/**
 * A sweep file and `key=value` overrides, with any files of positions that they name. `onRead` gets
 * a line for each of those, which says what was read.
 */
export function readSweepFile(
  path: string | undefined,
  assignments: readonly string[] = [],
  onRead?: (reading: string) => void,
): Sources {
  const overrides = assignments
    .map(readAssignment)
    .map((entry) => withPositions(entry, '.', onRead));
  if (path === undefined) return withUserFiles({ overrides });
  if (/^\w+=/.test(path) && !existsSync(path))
    throw new InputError(`${path}: there is no such file; did you mean --set ${path}?`);
  const isOverridden = ({ key }: Entry): boolean =>
    overrides.some((override) => findKey(override.key) === findKey(key));
  const warnings: string[] = [];
  const text = decodeText(readBytes(path), path, () =>
    warnings.push(
      `${path} is not UTF-8, and is read as Windows-1252; if its name comes out wrong, save it as UTF-8`,
    ),
  );
  const entries = parseSweepText(text, path).map((entry) =>
    isOverridden(entry) ? entry : withPositions(entry, dirname(path), onRead),
  );
  if (entries.length === 0) warnings.push(`${path} sets no key, so the defaults hold`);
  const name = parse(path)
    .name.replace(/\p{Cc}/gu, ' ')
    .slice(0, 200)
    .trim();
  const defaults = name ? { name } : {};
  return withUserFiles({ entries, overrides, warnings, defaults }, dirname(path));
}

function readAssignment(assignment: string): Entry {
  const [, key, text] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
  if (!key)
    throw new InputError(
      `--set takes key=value, as in --set aps=20,40,60, got ${show(assignment)}`,
    );
  const isStructured =
    findKey(key) !== 'name' &&
    (/^\s*(?:\{|\[\s*[[\]{"'])/.test(text) ||
      (/Positions$/.test(findKey(key) ?? '') && /^\s*\[[^\n]*,[^\n]*\]\s*$/.test(text)));
  const value = isStructured ? parseSweepText(`value: ${text}`, `--set ${key}`)[0].value : text;
  return { key, value, where: '--set' };
}

function withPositions(entry: Entry, folder: string, onRead?: (reading: string) => void): Entry {
  const [key, { value }] = [findKey(entry.key), entry];
  if (!key?.endsWith('Positions') || typeof value !== 'string') return entry;
  if (isTableText(value) || isNone(value)) return entry;
  const path = isAbsolute(value) ? value : join(folder, value);
  const { positions, reading } = readPositions(openTable(path, wantedPositions(key)));
  onRead?.(reading);
  return { ...entry, value: positions };
}
