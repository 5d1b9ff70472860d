export { chooseFigure } from './chart/choose.js';
export { type CurveChoices, curveFigure } from './chart/curves.js';
export type { Size } from './chart/style.js';
export type { Figure } from './chart/figure.js';
export { IMAGE_TYPES, type ImageFormat, renderFigure, renderSvg } from './chart/render.js';
export { dropsCsv, resultsCsv } from './csv.js';
export { RESULT_FORMATS } from './formats.js';
