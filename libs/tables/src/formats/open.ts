import { existsSync } from 'node:fs';
import { decodeText, InputError, readBytes, show } from '@libs/common';
import type { Grid } from '../table/cell.js';
import { checkLines } from '../table/size.js';
import { splitText } from '../table/split.js';
import { looksLikeJson, readJson } from './json.js';
import { isMat, readMat } from './mat.js';
import { isNpy, readNpy } from './npy.js';
import { isZip, unzip } from './packed.js';
import { chooseGrid, type Variable, type Wanted } from './variables.js';
import { readXlsx } from './xlsx.js';

const FIRST_CHARACTERS = 4000;

/** The cells of a file. After a colon, the path may name a variable or a sheet: site.mat:beta. */
export function openTable(path: string, wanted: Wanted): Grid {
  const [, file = path, asked] =
    (!existsSync(path) && /^(.+\.(?:mat|npz|xls[xm]|json)):(.+)$/is.exec(path)) || [];
  return tableOfBytes(readBytes(file), file, wanted, asked);
}

/** The format is known by the contents, whatever the file is called. */
export function tableOfBytes(bytes: Buffer, source: string, wanted: Wanted, asked?: string): Grid {
  const variables = readVariables(bytes, source);
  return variables
    ? chooseGrid(variables, source, wanted, asked)
    : tableOfText(decodeText(bytes, source), source, wanted, asked);
}

export function tableOfText(text: string, source: string, wanted: Wanted, asked?: string): Grid {
  if (looksLikeJson(text)) return chooseGrid(readJson(text, source, wanted), source, wanted, asked);
  if (asked !== undefined)
    throw new InputError(`${source}: it is plain text, so it has no ${show(asked)}`);
  if (/^# type: /m.test(text) && `\n${text}`.split('\n# name: ', 3).length > 2)
    throw new InputError(
      `${source}: Octave saved several variables in it as text; save one, or save with -v7`,
    );
  checkLines(text, wanted.mostRows(text.slice(0, FIRST_CHARACTERS)), source);
  return splitText(text, source);
}

function readVariables(bytes: Buffer, source: string): Variable[] | undefined {
  if (isMat(bytes)) return readMat(bytes, source);
  if (isNpy(bytes)) return [readNpy(bytes, '', source)];
  if (!isZip(bytes)) return undefined;
  const files = unzip(bytes, source);
  if ('xl/workbook.xml' in files) return readXlsx(files, source);
  const arrays = Object.entries(files).flatMap(([name, file]) =>
    name.endsWith('.npy') ? [readNpy(file, name.slice(0, -4), source)] : [],
  );
  if (arrays.length > 0) return arrays;
  throw new InputError(
    `${source}: this archive is neither .xlsx nor .npz; save the table as one of those, or as CSV`,
  );
}
