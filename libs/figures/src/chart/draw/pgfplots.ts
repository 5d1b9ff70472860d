import { count, InputError } from '@libs/common';

import { LEGEND_PADDING } from './corner.js';
import { type Caption, NOTE_SIZE, type Page, type Panel } from './page.js';
import { bandOpacity, type Path, buildShapes } from './shapes.js';
import { INK, type Pen } from './style.js';
import { texLines, texText } from './tex-text.js';
import { LEADING } from './text.js';

/** More would overflow the memory of pdfLaTeX. */
const MOST_DOTS = 10_000;
const PER_LINE = 6;

const length = (points: number): string => `${Number(points.toFixed(2))}pt`;
const number = (value: number): string => String(Number(value.toPrecision(8)));
const hex = (colour: string): string => `cf${colour.slice(1)}`;
const fontOf = (size: number): string =>
  `\\fontsize{${number(size)}}{${number(LEADING * size)}}\\selectfont`;

function coordinates(path: Path): string {
  const pairs = path.map(
    ([x, y], i) => `${i % PER_LINE === 0 ? '\n    ' : ' '}(${number(x)},${number(y)})`,
  );
  return `coordinates {${pairs.join('')}}`;
}

/** Names each shape and pen once, so that an author can restyle a curve in one place. */
class Styles {
  private readonly shapes = new Map<Pen['shape'], string>([['circle', '*']]);
  private readonly pens = new Map<string, string>();
  private readonly colours = new Set([INK.frame, INK.grid, INK.note]);

  constructor(private readonly font: number) {}

  nameOf({ colour, shape, dash, lineWidth, lineOpacity, radius }: Pen): string {
    this.colours.add(colour);
    if (!this.shapes.has(shape)) this.shapes.set(shape, `cfmark${this.shapes.size}`);
    const pattern = dash.map((each, i) => `${i % 2 ? 'off' : 'on'} ${length(each)}`).join(' ');
    const options = [
      `color=${hex(colour)}, line width=${length(lineWidth)}, line join=round`,
      ...(pattern ? [`dash pattern=${pattern}`] : []),
      ...(lineOpacity < 1 ? [`draw opacity=${lineOpacity}`] : []),
      `mark=${this.shapes.get(shape)}, mark size=${length(radius)}`,
      `mark options={solid, draw=white, fill=${hex(colour)}, draw opacity=1, line width=${length(this.font / 20)}}`,
    ].join(', ');
    if (!this.pens.has(options)) this.pens.set(options, `curve ${this.pens.size + 1}`);
    return this.pens.get(options) ?? '';
  }

  definitions(): string[] {
    const corner = ([x, y]: readonly number[], i: number): string =>
      `\\pgfpath${i > 0 ? 'line' : 'move'}to{\\pgfqpoint{${x}\\pgfplotmarksize}{${-y}\\pgfplotmarksize}}`;
    return [
      ...[...this.colours].map(
        (colour) => `\\definecolor{${hex(colour)}}{HTML}{${colour.slice(1).toUpperCase()}}`,
      ),
      ...[...this.shapes].flatMap(([shape, name]) =>
        shape === 'circle'
          ? []
          : `\\pgfdeclareplotmark{${name}}{${shape.map(corner).join('')}\\pgfpathclose\\pgfusepathqfillstroke}`,
      ),
      ...[...this.pens].map(([options, name]) => `\\pgfplotsset{${name}/.style={${options}}}`),
    ];
  }
}

function plots(page: Page, panel: Panel, styles: Styles): string[] {
  const font = page.type.size;
  const curves = panel.strokes.map((stroke) => ({
    ...buildShapes(page, stroke),
    colour: hex(stroke.pen.colour),
    style: styles.nameOf(stroke.pen),
  }));
  const plot = (options: string, paths: readonly Path[], end = ''): string[] =>
    paths
      .filter(({ length }) => length > 0)
      .map((path) => `  \\addplot[${options}, forget plot] ${coordinates(path)}${end};`);
  return [
    ...curves.flatMap(({ colour, bands }) =>
      plot(`draw=none, fill=${colour}, fill opacity=${bandOpacity(panel)}`, bands, ' -- cycle'),
    ),
    ...curves.flatMap(({ colour, style, bars, lines }) => [
      ...plot(`color=${colour}, line width=${length(font / 10)}`, bars),
      ...plot(`${style}, mark=none`, lines),
    ]),
    ...curves.flatMap(({ colour, style, markers }) =>
      markers.flatMap(({ at, isOpen, scale }) => {
        const changes = [
          ...(isOpen ? [`draw=${colour}, fill=white, line width=${length(font / 9)}`] : []),
          ...(isOpen || scale > 1 ? [`scale=${number(scale - (isOpen ? 0.2 : 0))}`] : []),
        ].join(', ');
        const more = changes && `, every mark/.append style={${changes}}`;
        return plot(`${style}, only marks${more}`, [at]);
      }),
    ),
  ];
}

function writeLegend({ legend, type, hasLines }: Page, panel: Panel, styles: Styles): string[] {
  if (legend.entries.length === 0) return [];
  // It grows away from the nearest edges, since the paper's font has other widths.
  const isLeft = legend.x - panel.x < panel.x + panel.width - legend.x - legend.width;
  const isTop =
    !legend.isInside || legend.y - panel.y < panel.y + panel.height - legend.y - legend.height;
  const share = !legend.isInside ? 0.5 : isLeft ? 0 : 1;
  const pad = legend.isInside ? LEGEND_PADDING * type.size : 0;
  const x = legend.x - pad + share * (legend.width + 2 * pad) - panel.x;
  const y = panel.y + panel.height - legend.y + (isTop ? pad : -legend.height - pad);
  const anchor = `${isTop ? 'north' : 'south'}${[' west', '', ' east'][2 * share]}`;
  const key = (hasLines ? [0, 0.5, 1] : [0.5]).map(
    (share) => `(${length(share * legend.keyLength)},0pt)`,
  );
  return [
    `  \\pgfplotsset{legend columns=${legend.columns}, legend cell align=left,`,
    `    legend style={at={(${number(x / panel.width)},${number(y / panel.height)})}, anchor=${anchor}, inner sep=${length(pad)},`,
    `      ${legend.isInside ? `draw=${hex(INK.frame)}` : 'draw=none, fill=none'}, nodes={inner xsep=${length(type.size / 4)}, inner ysep=0pt}, cells={align=left}, /tikz/every even column/.append style={column sep=${length(type.size / 2)}}},`,
    `    legend image code/.code={\\draw[#1${hasLines ? ', mark repeat=2, mark phase=2' : ''}] plot coordinates {${key.join(' ')}};}}`,
    ...legend.entries.map(
      ({ pen, lines }) =>
        `  \\addlegendimage{${styles.nameOf(pen)}} \\addlegendentry{${texLines(lines)}}`,
    ),
  ];
}

function axisOptions(page: Page, panel: Panel): string[] {
  const along = (name: 'x' | 'y', labels: string[], hasLabels: boolean): string[] => {
    const { scale, domain, ticks } = page[name];
    const at = ticks.map(({ value }) => number(value)).join(',') || '\\empty';
    return [
      `${name}mode=${scale === 'log' ? 'log' : 'normal'}, ${name}min=${number(domain[0])}, ${name}max=${number(domain[1])}`,
      `${name}tick=${ticks.length > 0 ? `{${at}}` : at}, ${name}ticklabels={${hasLabels ? labels.map((label) => `{${label}}`).join(',') : ''}}`,
      ...(hasLabels ? [] : [`${name}tick style={draw=none}`]),
    ];
  };
  return [
    `at={(${length(panel.x)},${length(-panel.y)})}, anchor=north west, scale only axis`,
    `width=${length(panel.width)}, height=${length(panel.height)}`,
    ...along(
      'x',
      page.x.ticks.map(({ lines }) => texLines(lines)),
      panel.hasXLabels,
    ),
    ...along(
      'y',
      page.y.ticks.map(({ label }) => texText(label)),
      panel.hasYLabels,
    ),
    `xticklabel style={${page.x.isTurned ? 'rotate=90, anchor=east, align=right' : 'align=center'}}`,
    `${page.hasLines ? 'xmajorgrids, ' : ''}ymajorgrids, grid style={${hex(INK.grid)}}, axis line style={${hex(INK.frame)}}`,
    `scaled ticks=false, tick align=outside, tick pos=left, major tick length=${length(page.type.size / 3)}`,
    `tick label style={inner sep=${length(page.type.size / 4)}}, clip mode=individual`,
  ];
}

function node({ lines, x, y }: Caption, options: string): string[] {
  const at = `(${length(x)},${length(-y)})`;
  return lines.length > 0
    ? [`\\node[${options}, inner sep=0pt] at ${at} {${texLines(lines)}};`]
    : [];
}

/** A picture to `\input`, with its data inside. It sets the size of its text, but not the font. */
export function pgfplots(page: Page): string {
  const { panels, legend, type } = page;
  const dots = panels.flatMap(({ strokes }) => strokes.flatMap(({ runs }) => runs.flat())).length;
  if (dots > MOST_DOTS)
    throw new InputError(
      `LaTeX can draw about ${count(MOST_DOTS)} points, and this figure has ${count(dots)}; use pdf, or choose fewer with where`,
      'format',
    );
  const styles = new Styles(type.size);
  const axes = panels.flatMap((panel, i) => [
    `\\begin{axis}[\n  ${axisOptions(page, panel).join(',\n  ')}]`,
    ...plots(page, panel, styles),
    // An axis with no plot would forget its range.
    ...(panel.strokes.length === 0
      ? [
          `  \\addplot[draw=none, forget plot] ${coordinates([[page.x.domain[0], page.y.domain[0]]])};`,
        ]
      : []),
    ...(i === legend.panel ? writeLegend(page, panel, styles) : []),
    '\\end{axis}',
    ...node(panel.title, 'anchor=north, align=center'),
    ...node(panel.remark, `anchor=north, align=center, text=${hex(INK.note)}`),
  ]);
  return `${[
    '% Needs \\usepackage{pgfplots} \\pgfplotsset{compat=1.16}. Use it with \\input inside a figure.',
    `\\begin{tikzpicture}[font=${fontOf(type.size)}]`,
    ...styles.definitions(),
    `\\useasboundingbox (0pt,0pt) rectangle (${length(page.width)},${length(-page.height)});`,
    ...axes,
    ...node(page.xTitle, 'anchor=north, align=center'),
    ...node(page.yTitle, 'anchor=north, align=center, rotate=90'),
    ...node(
      page.note,
      `anchor=north west, align=left, text=${hex(INK.note)}, font=${fontOf(NOTE_SIZE * type.size)}`,
    ),
    '\\end{tikzpicture}%',
  ].join('\n')}\n`;
}
