import { log10 } from '@libs/cellfree';
import { InputError, show } from '@libs/common';
import { refuseCell } from './table/numbers.js';
import { type Column, listedUnits, type Table } from './table/table.js';
import { isPowerUnit, unquantifiedWords } from './table/words.js';

type Matrix = readonly (readonly number[])[];

/** At 2 GHz, free space alone loses 40 dB in little over a metre, and 55 dB in 7 m. */
const MEDIAN_DB = { impossible: -40, doubtful: -55 };

const IN_DBM = 'dBm is a received power, and a gain is in dB; subtract the transmit power in dBm';
const ADD_NOISE =
  "add the noise power that they were divided by (in the textbook's code -94 dBm, for 20 MHz and a noise figure of 7 dB)";

const SAYS = {
  power: (words: string[]) =>
    words.some((word) => isPowerUnit(word) || /^(?:rsrp|rssi)$/.test(word)),
  overNoise: (words: string[]) =>
    /\b(?:snr|over ?noise|to noise|(?:by|of) (?:the )?noise$|noise normali[sz]ed)\b/.test(
      words.join(' '),
    ),
  linear: (words: string[]) => words.includes('linear') || words.includes('lin'),
  loss: (words: string[]) =>
    words.some((word) => /^(?:pathloss|loss|losses|pl|attenuation)$/.test(word)),
  decibels: (words: string[]) => words.includes('db'),
};

/** Converts what the file calls linear gains or losses, where its numbers agree. Refuses powers. */
export function inDecibels(
  table: Table,
  columns: readonly Column[],
  byColumn: number[][],
): { byColumn: number[][]; unit: string; warnings: string[] } {
  const { source, name = '', notes } = table;
  refuseOtherUnits(table, columns);
  const titles = [...new Set([name, ...columns.map(({ title }) => title), ...listedUnits(table)])];
  const corner = table.columns[0].title;
  const saying = (what: keyof typeof SAYS, texts: readonly string[]): string | undefined =>
    texts.find((text) => SAYS[what](unquantifiedWords(text.replace(/(?<=\p{L})\d+/gu, ' '))));
  const remarks = [corner, ...notes];
  const everywhere = [...titles, ...remarks];

  // A remark may give the power that was sent, or that of the noise.
  const aboutGains = remarks.filter((note) => !/noise|transmit|\btx|[:=]\s*[-−]?\d/i.test(note));
  const isInDb = saying('decibels', everywhere) !== undefined || columns[0].cells[0].unit === 'db';
  const power = saying('power', isInDb ? titles : [...titles, ...aboutGains]);
  if (power) throw new InputError(`${source}: it says ${show(power)}, but ${IN_DBM}`);
  const overNoise = saying('overNoise', titles);
  if (overNoise)
    throw new InputError(
      `${source}: by ${show(overNoise)}, it holds the gain over noise; ${ADD_NOISE}, and rename it`,
    );

  const all = (test: (value: number) => boolean): boolean =>
    byColumn.every((values) => values.every(test));
  const converted = (convert: (value: number) => number): number[][] =>
    byColumn.map((values) => values.map(convert));
  const [mayBePower, mayBeOverNoise] = [saying('power', aboutGains), saying('overNoise', remarks)];
  const warnings = [
    ...(mayBePower ? [`${source}: it says ${show(mayBePower)}; ${IN_DBM}`] : []),
    ...(mayBeOverNoise
      ? [
          `${source}: it says ${show(mayBeOverNoise)}; if it holds the gain over noise, ${ADD_NOISE}`,
        ]
      : []),
  ];
  if (saying('linear', everywhere) && !isInDb && all((gain) => gain >= 0 && gain <= 1))
    return {
      byColumn: converted((gain) => 10 * log10(gain)),
      unit: 'linear, converted to dB',
      warnings,
    };
  if (saying('loss', everywhere) && all((loss) => loss > 1))
    return {
      byColumn: converted((loss) => -loss),
      unit: 'as losses in dB, converted to gains',
      warnings,
    };
  for (const column of columns) {
    const row = column.cells.findIndex(({ value }) => value === Infinity);
    if (row >= 0)
      refuseCell(
        table,
        column,
        row,
        `must be a finite number, got ${show(column.cells[row].text)}; a blocked link is -inf, or inf under the header "loss"`,
      );
  }
  return { byColumn, unit: 'in dB', warnings };
}

function refuseOtherUnits(table: Table, columns: readonly Column[]): void {
  for (const column of columns) {
    const row = column.cells.findIndex(({ unit }) => unit !== '' && unit !== 'db');
    if (row < 0) continue;
    const { text, unit } = column.cells[row];
    refuseCell(
      table,
      column,
      row,
      `has ${show(text)}, but ${isPowerUnit(unit) ? IN_DBM : 'a gain is in dB'}`,
    );
  }
}

function medianOf(gainsDb: Matrix): number {
  const open = Float64Array.from(gainsDb.flat().filter(Number.isFinite)).sort();
  return open[open.length >> 1];
}

/** Refuses numbers that cannot be gains in dB. A blocked link is -Infinity. */
export function checkGains(gainsDb: Matrix, source: string): void {
  const all = gainsDb.flat();
  const isMatrix =
    all.length > 0 &&
    gainsDb.every((row) => Array.isArray(row) && row.length === gainsDb[0].length);
  if (!isMatrix || !all.every((gain) => Number.isFinite(gain) || gain === -Infinity)) {
    throw new InputError(
      `${source} must be a matrix of finite numbers, or -Infinity for a blocked link, with rows of one length`,
    );
  }
  const cutOff = gainsDb[0].findIndex((_, k) => gainsDb.every((row) => row[k] === -Infinity));
  if (cutOff >= 0)
    throw new InputError(
      `${source}: every link of user ${cutOff + 1} is blocked; remove that user`,
    );
  if (all.every((gain) => gain >= 0 && gain <= 1)) {
    throw new InputError(
      `${source}: the gains look linear, not dB, since all lie between 0 and 1 (the first is ${all[0]}); convert them with 10·log10(gain)`,
    );
  }
  const positive = all.filter((gain) => gain >= 0);
  if (2 * positive.length < all.length) return;
  const isSplit = gainsDb.every((row) =>
    row.every((gain, k) => (k % 2 === 0 ? gain < MEDIAN_DB.doubtful : Number.isInteger(gain))),
  );
  const cause = isSplit
    ? 'They seem split at decimal commas; write decimals with a point, or separate cells with semicolons'
    : positive.length === all.length && medianOf(gainsDb) > -MEDIAN_DB.doubtful
      ? 'They look like path losses; give minus the loss, or write "loss" in the header'
      : `They look like the gain over noise; if they are in dB, ${ADD_NOISE}`;
  throw new InputError(`${source}: gains in dB are negative, got ${positive[0]}. ${cause}`);
}

/** A file of such gains has two readings. The library, which has always solved them, only warns. */
export function refuseOverNoise(gainsDb: Matrix, source: string): void {
  const median = medianOf(gainsDb);
  if (median <= MEDIAN_DB.impossible) return;
  throw new InputError(
    `${source}: with a median of ${median} dB, these may be the gain over noise, or true gains within a metre of the APs; ${ADD_NOISE}, or add --absolute to take them as they are`,
  );
}

/** Warnings about gains that passed `checkGains`. */
export function doubtsAboutGains(gainsDb: Matrix, source: string): string[] {
  const [median, positive] = [medianOf(gainsDb), gainsDb.flat().find((gain) => gain >= 0)];
  const sign =
    positive !== undefined
      ? `a gain of ${positive} dB is not a loss`
      : median > MEDIAN_DB.doubtful && `a median of ${median} dB is very little loss`;
  return sign ? [`${source}: ${sign}; if these are the gain over noise, ${ADD_NOISE}`] : [];
}
