export { openTable, tableOfText } from './formats/open.js';
export { checkGains, doubtsAboutGains } from './gain-units.js';
export { readGainsFile } from './gains.js';
export { doubtAboutMetres } from './position-units.js';
export { isTableText, readPositions, wantedPositions } from './positions.js';
export { parseCell } from './table/cell.js';
