import type { Position } from '@libs/cellfree';
import { tableOfBytes } from '../../libs/tables/src/formats/open.js';
import {
  type GainOptions,
  type Gains,
  readGains,
  WANTED_GAINS,
} from '../../libs/tables/src/gains.js';
import { readPositions, wantedPositions } from '../../libs/tables/src/positions.js';

/** As `solve` reads a file with these contents. */
export function gainsOf(content: string | Uint8Array, options?: GainOptions): Gains {
  return readGains(tableOfBytes(Buffer.from(content), 'g.csv', WANTED_GAINS), options);
}

/** As `apPositions` reads a file with these contents. */
export function positionsOf(content: string | Uint8Array): {
  positions: Position[];
  reading: string;
} {
  return readPositions(tableOfBytes(Buffer.from(content), 'p.csv', wantedPositions('apPositions')));
}
