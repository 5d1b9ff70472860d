import { InputError } from '../base/input-error.js';
import { LIMITS } from '../keys/limits.js';
import { parseTable } from './table.js';

/** Gains in dB: a row for each AP, a column for each user. */
export function parseGains(text: string, source: string): number[][] {
  const { values, header } = parseTable(text, source, {
    mostRows: LIMITS.antennas,
    hasNumberedHeader: true,
    mayBeValue: (cell) => cell.startsWith('-'),
    // Gains are negative, so a column of different whole numbers from 0 up is a label.
    isIndex: (column) =>
      column.every((cell) => /^\d+$/.test(cell)) && new Set(column).size === column.length,
  });
  if (header?.every((cell) => /^ap\W?_?\d+$/i.test(cell))) {
    throw new InputError(
      `${source}: the matrix looks transposed, since its columns are named ${header[0]} and so on; give a row for each AP and a column for each user`,
    );
  }
  return values;
}

/** Refuses numbers that cannot be gains in dB. Returns warnings. */
export function checkGains(gainsDb: readonly (readonly number[])[], source: string): string[] {
  const all = gainsDb.flat();
  const isMatrix =
    all.length > 0 &&
    gainsDb.every((row) => Array.isArray(row) && row.length === gainsDb[0].length);
  if (!isMatrix || !all.every(Number.isFinite)) {
    throw new InputError(`${source} must be a matrix of finite numbers, with rows of one length`);
  }
  if (all.every((gain) => gain >= 0 && gain <= 1)) {
    throw new InputError(
      `${source}: the gains look linear, not dB, since all lie between 0 and 1 (the first is ${all[0]}); convert them with 10·log10(gain)`,
    );
  }
  const positive = all.filter((gain) => gain >= 0);
  if (2 * positive.length >= all.length) {
    throw new InputError(
      `${source}: gains in dB are negative, got ${positive[0]}. These look linear, or like path losses, or split at decimal commas; give 10·log10(gain), or minus the loss`,
    );
  }
  return positive.length > 0
    ? [
        `${source}: a gain of ${positive[0]} dB is not a loss; check that gains are not relative to the noise`,
      ]
    : [];
}
