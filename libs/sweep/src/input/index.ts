export { type AxisRange, FIGURE_KEYS, type FigureSettings, readFigure } from '../keys/figure.js';
export { shownUnit, shownValue } from '../keys/shown.js';
export { readParameterValues } from './values.js';
export { parseSweepText } from './document.js';
export { toEntries, type Entry, type Sources } from './entry.js';
export { readSweepFile } from './sweep-file.js';
