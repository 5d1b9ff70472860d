import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import { chartDefinition } from './definition.js';
import { FONT, type Size, SIZES } from './style.js';
import type { Figure } from './figure.js';
import { chartLibraries } from './vega.js';

export const IMAGE_TYPES = { svg: 'image/svg+xml', png: 'image/png', pdf: 'application/pdf' };
export type ImageFormat = keyof typeof IMAGE_TYPES;

/** 600 dots an inch across an IEEE column. */
const PNG_WIDTH = 2100;
/** At its size in print, an SVG would be small on a screen. */
const SVG_ZOOM: Record<Size, number> = { column: 2.4, wide: 1 };

function fontFile(): string {
  return createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf');
}

export async function renderSvg(figure: Figure, size: Size = 'column'): Promise<string> {
  const { vega, vegaLite } = chartLibraries();
  const logger = vega.logger(vega.Error);
  const { spec } = vegaLite.compile(chartDefinition(figure, size), { logger });
  const view = new vega.View(vega.parse(spec), { renderer: 'none', logger });
  try {
    return await view.toSVG(SVG_ZOOM[size]);
  } finally {
    view.finalize();
  }
}

async function toPng(svg: string): Promise<Buffer> {
  const { renderAsync } = await import('@resvg/resvg-js');
  const font = {
    fontFiles: [fontFile()],
    loadSystemFonts: false,
    defaultFontFamily: FONT,
    sansSerifFamily: FONT,
  };
  return (await renderAsync(svg, { font, fitTo: { mode: 'width', value: PNG_WIDTH } })).asPng();
}

async function toPdf(svg: string, width: number): Promise<Buffer> {
  const [{ default: PdfDocument }, { default: drawSvg }] = await Promise.all([
    import('pdfkit'),
    import('svg-to-pdfkit'),
  ]);
  const [, svgWidth, svgHeight] = /viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(svg) ?? [];
  const height = (width * Number(svgHeight)) / Number(svgWidth);
  const document = new PdfDocument({ size: [width, height], margin: 0, font: fontFile() });
  const unsized = svg.replace(/ width="[\d.]+" height="[\d.]+" viewBox/, ' viewBox');
  drawSvg(document, unsized, 0, 0, { width, height, assumePt: true, fontCallback: fontFile });
  document.end();
  return buffer(document);
}

export async function renderFigure(
  figure: Figure,
  format: ImageFormat,
  size: Size = 'column',
): Promise<Buffer> {
  const svg = await renderSvg(figure, size);
  if (format === 'svg') return Buffer.from(svg);
  return format === 'png' ? toPng(svg) : toPdf(svg, SIZES[size].width);
}
