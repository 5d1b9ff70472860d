export { checkFigure, curveFigure, sweepFigure } from './chart/choose.js';
export {
  FIGURE_TYPES,
  type FigureFormat,
  IMAGE_TYPES,
  type ImageFormat,
  renderFigure,
  renderSvg,
} from './chart/draw/render.js';
export type { Size } from './chart/draw/style.js';
export type { DrawnSweep, Figure } from './chart/figure.js';
export { findDefaultY } from './chart/measures.js';
export { valuesAsGiven } from './explore/as-given.js';
export { keysWithoutEffect, describeKeys } from './explore/sheet.js';
export { type MeasureColumn, buildTable } from './explore/table.js';
export { mapDrop } from './map/drop-map.js';
export { renderMap, viewFigure, viewMap } from './pictures.js';
