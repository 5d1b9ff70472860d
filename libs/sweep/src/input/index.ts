export { parseSweepText } from './document.js';
export { entriesOf, type Entry, type Sources } from './entry.js';
export { parseGains } from './gains.js';
export { readSweepFile } from './sweep-file.js';
export { decodeText, readTextFile } from './text.js';
