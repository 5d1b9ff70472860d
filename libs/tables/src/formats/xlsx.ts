import { spawnSync } from 'node:child_process';
import { count, InputError } from '@libs/common';
import { parseCell, EMPTY, isNumber, numberCell, UNCOMPUTED } from '../table/cell.js';
import { MOST_CELLS } from '../table/size.js';
import { load, MOST_UNPACKED_BYTES, zip } from './packed.js';
import type { Variable } from './variables.js';

/** In a damaged workbook, either may be absent. */
interface Sheet {
  readonly sheet?: string;
  readonly data?: (string | number | boolean | null)[][];
}

const BARE_FORMULA =
  /<c (r="\w+")(?![^<>]*t="str")[^<>]*><f\b[^<>]*>(?:[^<]*<\/f>)?(?:<v ?\/>|<v><\/v>)?<\/c>/g;
const MOST_SECONDS = 120;
const MOST_MEGABYTES = 1024;

/** The library is asynchronous, and a process can be waited for. It also bounds time and memory. */
const PROGRAM = `
  const read = require(process.argv[1]);
  require('node:stream/consumers').buffer(process.stdin)
    .then(read.default ?? read)
    .then((sheets) => process.stdout.write(JSON.stringify(sheets)))
    .catch(() => process.exit(2));
`;

/** Each sheet of a workbook, with the values that its formulas last had. */
export function readXlsx(files: Readonly<Record<string, Uint8Array>>, source: string): Variable[] {
  const parts = Object.entries(files).map(
    ([name, bytes]) =>
      [name, name.includes('worksheets/') ? withFaultsShown(bytes, source) : bytes] as const,
  );
  const bytes = zip(Object.fromEntries(parts));
  const { status, stdout } = spawnSync(
    process.execPath,
    [`--max-old-space-size=${MOST_MEGABYTES}`, '-e', PROGRAM, load.resolve('read-excel-file/node')],
    { input: bytes, timeout: MOST_SECONDS * 1000, maxBuffer: MOST_UNPACKED_BYTES },
  );
  if (status !== 0 || stdout.length === 0) {
    const problem = status === 2 ? 'is damaged' : 'is too large to read';
    throw new InputError(`${source}: this workbook ${problem}; save its sheet as CSV`);
  }
  return (JSON.parse(stdout.toString()) as Sheet[]).map(({ sheet = '', data = [] }) => ({
    name: sheet,
    isSheet: true,
    size: data.some((row) => row.some((value) => isNumber(parseCell(String(value)))))
      ? [data.length, data.reduce((most, { length }) => Math.max(most, length), 0)]
      : undefined,
    cellAt: (row, column) => {
      const value = data[row][column] ?? null;
      return value === null
        ? EMPTY
        : typeof value === 'number'
          ? numberCell(value)
          : parseCell(String(value));
    },
  }));
}

/**
 * The library gives nothing for an error, or for a formula that was never computed, so that a row
 * of them would pass for a blank one. It also fills in every cell up to the farthest.
 */
function withFaultsShown(sheet: Uint8Array, source: string): Buffer {
  const xml = Buffer.from(sheet)
    .toString('latin1')
    .replace(/<c [^<>]*\/>/g, '')
    .replace(/(<c [^<>]*)\bt="e"/g, '$1t="str"')
    .replace(BARE_FORMULA, `<c $1 t="str"><v>${UNCOMPUTED}</v></c>`);
  let [height, width] = [0, 0];
  for (const [, letters, row] of xml.matchAll(/<(?:\w{1,9}:)?c r="([A-Z]{1,3})(\d+)"/g)) {
    const column = [...letters].reduce((sum, letter) => 26 * sum + parseInt(letter, 36) - 9, 0);
    [height, width] = [Math.max(height, Number(row)), Math.max(width, column)];
  }
  if (height * width > MOST_CELLS) {
    throw new InputError(
      `${source}: a sheet spans ${count(height)} rows and ${count(width)} columns, and the most is ${count(MOST_CELLS)} cells; clear any stray cell far from the table`,
    );
  }
  return Buffer.from(xml, 'latin1');
}
