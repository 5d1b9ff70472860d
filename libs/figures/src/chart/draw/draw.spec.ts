import { createRequire } from 'node:module';
import PdfDocument from 'pdfkit';
import { describe, expect, it } from 'vitest';
import { APS, CASES, figureOf } from '../../../../../test/support/figure-cases.js';
import { layOut } from './page.js';
import { renderFigure, renderSvg } from './render.js';
import { buildShapes } from './shapes.js';
import { texText } from './tex-text.js';
import { FONTS } from './text.js';
import { shareOf } from './ticks.js';

/** The box of each text of an SVG, by the widths in the font's own file. */
function textBoxes(svg, font) {
  const pdf = new PdfDocument({ font: createRequire(import.meta.url).resolve(FONTS[font].file) });
  const [offsets, boxes] = [[[0, 0]], []];
  for (const [, tag, attributes, text] of svg.matchAll(
    /<(\/?g|text)\b([^>]*)>(?:(?<=<text[^>]*>)(.*?)<\/text>)?/g,
  )) {
    const move = /translate\((.*?)\)/.exec(attributes)?.[1].split(',').map(Number) ?? [0, 0];
    const [x, y] = offsets.at(-1).map((offset, i) => offset + move[i]);
    if (tag === '/g') offsets.pop();
    else if (tag === 'g' && !attributes.endsWith('/')) offsets.push([x, y]);
    if (tag !== 'text') continue;
    const size = Number(/font-size="([\d.]+)/.exec(attributes)[1]);
    const lines = text
      .split(/<\/tspan>/)
      .map((line) => line.replace(/<.*?>/g, '').replace(/&\w+;/g, '&'));
    const length = Math.max(...lines.map((line) => pdf.fontSize(size).widthOfString(line)));
    const start = -length * { start: 0, middle: 0.5, end: 1 }[/anchor="(\w+)/.exec(attributes)[1]];
    const shift = Number(/rotate.*translate\(.*?,(.*?)\)/.exec(attributes)?.[1] ?? 0);
    const [above, below] = [
      shift - 0.72 * size,
      shift + (0.2 + 1.18 * (lines.filter(Boolean).length - 1)) * size,
    ];
    const box = attributes.includes('rotate(-90')
      ? [x + above, y - start - length, x + below, y - start]
      : [x + start, y + above, x + start + length, y + below];
    boxes.push({ text, box });
  }
  return boxes;
}

describe.each(Object.entries(CASES))('with %s', (_, figure) => {
  it.each([
    ['column', 'sans', 252],
    ['column', 'serif', 252],
    ['double', 'sans', 516],
  ])('at the size %s in %s, no text is cut or lies on another', async (size, font, width) => {
    const svg = await renderSvg({ ...figure, font }, size);
    const [pageWidth, pageHeight] = /viewBox="0 0 (\S+) (\S+)"/.exec(svg).slice(1).map(Number);
    expect(pageWidth).toBe(width);
    const boxes = textBoxes(svg, font);
    expect(boxes.length).toBeGreaterThan(5);
    const cut = boxes.filter(
      ({ box }) => !(box[0] >= 0 && box[1] >= 0 && box[2] <= width && box[3] <= pageHeight),
    );
    const meet = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
    const overlapping = boxes.filter((a) => boxes.some((b) => a !== b && meet(a.box, b.box)));
    expect([...cut, ...overlapping]).toEqual([]);
  });
});

it('a figure is the same bytes each time, and keeps a name as text', async () => {
  const svg = await renderSvg(CASES['long names']);
  expect(await renderSvg(CASES['long names'])).toBe(svg);
  expect(svg).toContain('&lt;i&gt;ρ&lt;/i&gt;');
});

it('of two curves that coincide, the lower is wider and has larger markers', () => {
  const sweep = { aps: APS, scheme: ['equal-power', 'max-ee', 'max-min'] };
  const page = layOut(
    figureOf(sweep, { where: 'csi=perfect' }, ({ aps, scheme }) => ({
      eeMbitPerJ: scheme === 'max-ee' ? 2 * aps : aps,
    })),
    'column',
  );
  const [lower, apart, upper] = page.panels[0].strokes.map((stroke) => ({
    width: stroke.pen.lineWidth,
    scales: buildShapes(page, stroke).markers.map(({ scale }) => scale),
  }));
  expect(apart).toEqual(upper);
  expect(lower.width).toBeGreaterThan(2 * upper.width);
  expect(page.legend.entries[0].pen.lineWidth).toBe(lower.width);
  expect(lower.scales[0]).toBeGreaterThan(1.5 * upper.scales[0]);
});

it.each(['top-right', 'bottom-left'])('a legend at the %s covers no point', (legend) => {
  const page = layOut(figureOf({ aps: APS }, { legend }), 'column');
  const [panel] = page.panels;
  expect(page.legend.isInside).toBe(true);
  for (const dot of panel.strokes.flatMap(({ runs }) => runs.flat())) {
    const x = panel.x + panel.width * shareOf(page.x, dot.x) - page.legend.x;
    const y = panel.y + panel.height * (1 - shareOf(page.y, dot.y)) - page.legend.y;
    expect(x > 0 && x < page.legend.width && y > 0 && y < page.legend.height).toBe(false);
  }
});

it('a curve of many points is thinned, but keeps its peak', () => {
  const sweep = { staticW: '1:6000', csi: 'perfect', scheme: 'max-ee' };
  const spiked = figureOf(sweep, {}, ({ staticW }) => ({ eeMbitPerJ: staticW === 1234 ? 9 : 1 }));
  const [dots] = layOut(spiked, 'column').panels[0].strokes[0].runs;
  expect(dots.length).toBeLessThan(1100);
  expect(dots.filter(({ y }) => y === 9)).toMatchObject([{ x: 1234 }]);
});

it('pgfplots has the data inside, and TeX obeys nothing in a name', async () => {
  const tex = String(await renderFigure(figureOf({ aps: APS, csi: 'perfect' }), 'tex'));
  expect(tex).toContain('(20,11) (40,13) (60,15) (80,17)');
  expect(texText('a_b & 5% \\x{$#}')).toBe('a\\_b \\& 5\\% \\textbackslash{}x\\{\\$\\#\\}');
});
