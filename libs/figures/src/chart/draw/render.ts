import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import type { Figure } from '../figure.js';
import { type Size, SIZES } from './style.js';
import { type FontName, FONTS } from './text.js';

export const IMAGE_TYPES = { svg: 'image/svg+xml', png: 'image/png', pdf: 'application/pdf' };
export const FIGURE_TYPES = { ...IMAGE_TYPES, tex: 'application/x-tex; charset=utf-8' };
export type ImageFormat = keyof typeof IMAGE_TYPES;
export type FigureFormat = keyof typeof FIGURE_TYPES;

function fontFile(name: FontName): string {
  return createRequire(import.meta.url).resolve(FONTS[name].file);
}

async function toPng(svg: string, size: Size, name: FontName): Promise<Buffer> {
  const { renderAsync } = await import('@resvg/resvg-js');
  const font = {
    fontFiles: [...new Set([name, 'sans'] as const)].map(fontFile),
    loadSystemFonts: false,
    defaultFontFamily: FONTS[name].family,
  };
  const fitTo = { mode: 'width', value: SIZES[size].pngWidth } as const;
  return (await renderAsync(svg, { font, fitTo })).asPng();
}

async function toPdf(svg: string, size: Size, name: FontName): Promise<Buffer> {
  const [{ default: PdfDocument }, { default: drawSvg }] = await Promise.all([
    import('pdfkit'),
    import('svg-to-pdfkit'),
  ]);
  const [, svgWidth, svgHeight] = /viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(svg) ?? [];
  const [{ width }, font] = [SIZES[size], fontFile(name)];
  const height = (width * Number(svgHeight)) / Number(svgWidth);
  // The bands are transparent, which the default of 1.3 does not know.
  const document = new PdfDocument({ size: [width, height], margin: 0, font, pdfVersion: '1.4' });
  const unsized = svg.replace(/ width="[\d.]+" height="[\d.]+" viewBox/, ' viewBox');
  drawSvg(document, unsized, 0, 0, { width, height, assumePt: true, fontCallback: () => font });
  document.end();
  return buffer(document);
}

export async function convertSvg(
  svg: string,
  format: ImageFormat,
  size: Size,
  font: FontName = 'sans',
): Promise<Buffer> {
  if (format === 'svg') return Buffer.from(svg);
  return (format === 'png' ? toPng : toPdf)(svg, size, font);
}

/** What needs Vega is loaded on demand, so that only a command that draws waits for it. */
export async function renderSvg(
  figure: Figure,
  size: Size = figure.size ?? 'column',
): Promise<string> {
  const [{ layOut }, { chartDefinition }, { toSvg }] = await Promise.all([
    import('./page.js'),
    import('./definition.js'),
    import('./vega.js'),
  ]);
  return toSvg(chartDefinition(layOut(figure, size)), SIZES[size].svgZoom);
}

export async function renderFigure(
  figure: Figure,
  format: FigureFormat,
  size: Size = figure.size ?? 'column',
): Promise<Buffer> {
  if (format !== 'tex') return convertSvg(await renderSvg(figure, size), format, size, figure.font);
  const [{ layOut }, { pgfplots }] = await Promise.all([
    import('./page.js'),
    import('./pgfplots.js'),
  ]);
  // The paper's font is unknown, so its text gets the room of the broader of ours.
  return Buffer.from(pgfplots(layOut({ ...figure, font: 'sans' }, size)));
}
