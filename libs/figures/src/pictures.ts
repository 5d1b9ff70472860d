// What is imported on demand here loads Vega, which only a command that draws should wait for.
import type { FigureSettings } from '@libs/sweep';
import { convertSvg, type ImageFormat } from './chart/draw/render.js';
import { type Size, SIZES } from './chart/draw/style.js';
import type { DrawnSweep } from './chart/figure.js';
import type { Picture } from './explore/picture.js';
import type { DropMap } from './map/drop-map.js';

export async function viewFigure(
  sweeps: readonly DrawnSweep[],
  settings: FigureSettings,
): Promise<Picture> {
  return (await import('./explore/view.js')).figureView(sweeps, settings);
}

const ofMap = (size: Size): Size => (size === 'wide' ? 'square' : size);

export async function viewMap(map: DropMap, size: Size, zoom?: number): Promise<Picture> {
  return (await import('./map/picture.js')).mapPicture(map, ofMap(size), zoom);
}

export async function renderMap(map: DropMap, format: ImageFormat, size: Size): Promise<Buffer> {
  return convertSvg((await viewMap(map, size, SIZES[ofMap(size)].svgZoom)).svg, format, size);
}
