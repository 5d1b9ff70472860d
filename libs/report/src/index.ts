export {
  checkFigure,
  chooseFigure,
  type CurveChoices,
  curveFigure,
  sweepFigure,
} from './chart/choose.js';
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

export { dropsCsv, resultsCsv } from './csv.js';
export { RESULT_FORMATS } from './formats.js';
