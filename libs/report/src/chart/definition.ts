import type { TopLevelSpec } from 'vega-lite';
import type { Figure } from './figure.js';

/** In points. `column` is the 3.5 inches of an IEEE column; `wide` suits a screen. */
export const SIZES = {
  column: { width: 252, font: 8, height: 150, panelsAcross: 2 },
  wide: { width: 720, font: 12, height: 300, panelsAcross: 3 },
};
export type Size = keyof typeof SIZES;

export const FONT = 'DejaVu Sans Condensed';
/** The mean width of a character of that font, in font sizes. */
export const CHARACTER_WIDTH = 0.49;

/** Okabe and Ito's colours, which stay apart for colour-blind readers, with a darker yellow. */
const COLOURS = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#222222',
  '#e69f00',
  '#56b4e9',
  '#857a00',
];
const SHAPES = [
  'circle',
  'square',
  'triangle-up',
  'diamond',
  'triangle-down',
  'cross',
  'triangle-left',
  'triangle-right',
];
const DASHES = [
  [],
  [5, 2],
  [1.2, 1.6],
  [6, 1.6, 1.2, 1.6],
  [9, 2.5],
  [2.6, 2.6],
  [5, 1.5, 1, 1.5, 1, 1.5],
  [9, 2, 3, 2],
];
const MOST_TICKS_AT_SAMPLES = 6;

type Part = Record<string, unknown>;

/** Draws a series alike in the plot and in the legend, by colour, dash and marker. */
function seriesLayers(font: number): { line: Part; markers: Part[]; colour: Part } {
  const styled = (range: unknown[]): Part => ({
    field: 'series',
    type: 'nominal',
    scale: { domain: range.map((_, i) => i), range },
    legend: null,
  });
  const colour = styled(COLOURS);
  const marker = (kind: string, fill: Part): Part => ({
    transform: [
      { filter: { field: 'marker', equal: kind } },
      { filter: { field: 'y', valid: true } },
    ],
    mark: {
      type: 'point',
      size: 0.32 * font * font,
      strokeWidth: font / 9,
      opacity: 1,
      filled: false,
    },
    encoding: { shape: styled(SHAPES), stroke: colour, fill },
  });
  const dashes = DASHES.map((dash) => dash.map((length) => (length * font) / 8));
  return {
    colour,
    line: {
      mark: { type: 'line', strokeWidth: font / 7, invalid: 'break-paths-show-domains' },
      encoding: { stroke: colour, strokeDash: styled(dashes) },
    },
    markers: [marker('filled', colour), marker('open', { value: 'white' })],
  };
}

function xEncoding({ xScale, samples }: Figure, tickCount: number): Part {
  if (xScale === 'category')
    return { field: 'x', type: 'nominal', sort: null, axis: { labelAngle: 0, labelOverlap: true } };
  const values = [...new Set(samples.map(({ x }) => x))];
  const isWhole = values.every(Number.isInteger);
  const ticks =
    values.length <= MOST_TICKS_AT_SAMPLES
      ? { values }
      : { tickCount, ...(isWhole && { tickMinStep: 1 }) };
  const isLarge = values.some((value) => Number(value) >= 1e5);
  return {
    field: 'x',
    type: 'quantitative',
    scale: { type: xScale, zero: false, nice: false, padding: 7 },
    axis: {
      ...ticks,
      format: isLarge ? '.4~s' : '.6~r',
      labelFlush: false,
      labelOverlap: 'greedy',
      labelSeparation: 3,
    },
  };
}

function wrap(text: string, width: number, font: number): string[] {
  const most = Math.floor(width / (font * CHARACTER_WIDTH));
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= most)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

function plot(figure: Figure, size: Size, width: number): Part {
  const { font, height, panelsAcross } = SIZES[size];
  const { line, markers, colour } = seriesLayers(font);
  const panels = figure.panels.length;
  const columns =
    panels === 4 ? 2 : size === 'column' && panels < 4 ? 1 : Math.min(panels, panelsAcross);
  const panelWidth = (width - (columns - 1) * 1.3 * font) / columns;
  const panelHeight = panels > 1 ? Math.min(0.68 * height, 0.95 * panelWidth) : height;
  const isCategory = figure.xScale === 'category';
  const x = xEncoding(figure, Math.max(3, Math.round(panelWidth / (4.5 * font))));

  const views = figure.panels.map((label, panel) => {
    const [isLeft, isBottom] = [panel % columns === 0, panel + columns >= panels];
    const y = {
      type: 'quantitative',
      title: isLeft ? wrap(figure.yLabel, 0.87 * panelHeight, font) : null,
      scale: figure.yDomain
        ? { domain: figure.yDomain }
        : { zero: false, nice: false, padding: font },
      axis: { tickCount: 5, labels: isLeft, ticks: isLeft },
    };
    const band = {
      mark: isCategory
        ? { type: 'rule', strokeWidth: font / 7 }
        : { type: 'area', opacity: 0.2, invalid: 'break-paths-show-domains' },
      encoding: {
        y: { ...y, field: 'low' },
        y2: { field: 'high' },
        [isCategory ? 'stroke' : 'fill']: colour,
      },
    };
    return {
      data: {
        values: figure.samples
          .filter((sample) => sample.panel === panel)
          .map((sample) => ({ low: null, high: null, ...sample })),
      },
      ...(label && {
        title: {
          text: wrap(label, panelWidth, font),
          fontSize: font,
          fontWeight: 'normal',
          frame: 'group',
        },
      }),
      width: panelWidth,
      height: panelHeight,
      encoding: {
        x: { ...x, title: isBottom ? wrap(figure.xLabel, panelWidth, font) : null },
        y: { ...y, field: 'y' },
        ...(isCategory && { xOffset: { field: 'series', type: 'nominal' } }),
      },
      layer: [band, ...(isCategory ? [] : [line]), ...markers],
    };
  });
  return {
    concat: views,
    columns,
    spacing: 0.7 * font,
    resolve: { scale: { x: 'shared', y: 'shared' } },
  };
}

/** Vega's own legend cannot show a dash and a marker at once. */
function legend(figure: Figure, size: Size, plotWidth: number): Part {
  const { font } = SIZES[size];
  // It also takes the room under the labels of the y axis.
  const left = -3.2 * font;
  const width = plotWidth - left;
  const { line, markers } = seriesLayers(font);
  const labels = figure.series.filter(Boolean);
  const keyWidth = 2.8 * font;
  const edgesOf = (columns: number): number[] => {
    const edges = [0];
    for (let column = 0; column < columns; column++) {
      const longest = Math.max(
        0,
        ...labels.filter((_, i) => i % columns === column).map(({ length }) => length),
      );
      edges.push(edges[column] + keyWidth + (longest * CHARACTER_WIDTH + 0.6) * font);
    }
    return edges;
  };
  const columns =
    [labels.length === 4 && size === 'column' ? 2 : 4, 3, 2].find(
      (each) => edgesOf(each)[each] <= width + font,
    ) ?? 1;
  const edges = edgesOf(columns);
  const wrapped = labels.map((label) => wrap(label, width - keyWidth, font));
  const rowHeight = (0.2 + 1.15 * Math.max(1, ...wrapped.map(({ length }) => length))) * font;
  const entries = wrapped.map((text, series) => ({
    series,
    text,
    x: left + edges[series % columns],
    y: Math.floor(series / columns) * rowHeight + font / 2,
  }));
  const notesTop = Math.ceil(labels.length / columns) * rowHeight + 0.7 * font;
  const notes = wrap(figure.notes.join(' '), width, 0.88 * font);
  const at = (shift: number): object[] =>
    entries.map((entry) => ({ ...entry, x: entry.x + shift, marker: 'filled' }));
  const text = (values: object[], mark: Part): Part => ({
    data: { values },
    mark: { type: 'text', align: 'left', baseline: 'middle', lineHeight: 1.15 * font, ...mark },
    encoding: { text: { field: 'text' } },
  });
  const pixels = (field: string): Part => ({
    field,
    type: 'quantitative',
    scale: null,
    axis: null,
  });
  return {
    width: plotWidth,
    height: notesTop + (notes.length - 1) * font,
    view: { stroke: null },
    encoding: { x: pixels('x'), y: pixels('y') },
    layer: [
      ...(figure.xScale === 'category'
        ? []
        : [{ ...line, data: { values: [...at(0), ...at(keyWidth - font / 2)] } }]),
      { ...markers[0], data: { values: at((keyWidth - font / 2) / 2) } },
      text(at(keyWidth), { fontSize: font }),
      text([{ x: left, y: notesTop, text: notes }], { fontSize: 0.88 * font, fill: '#555555' }),
    ],
  };
}

/** The one chart definition: files, the dashboard and the report all draw this. */
export function chartDefinition(figure: Figure, size: Size): TopLevelSpec {
  const { font, width } = SIZES[size];
  const inner = width - 5.2 * font;
  const axis = {
    labelFontSize: font,
    titleFontSize: font,
    titleFontWeight: 'normal',
    titlePadding: font / 2,
    tickSize: font / 3,
    gridColor: '#e6e6e6',
    gridWidth: 0.6,
    domain: false,
    tickColor: '#777777',
  };
  const definition: Part = {
    background: 'white',
    padding: font / 2,
    spacing: 0.7 * font,
    config: {
      font: `${FONT}, Helvetica, Arial, sans-serif`,
      axis,
      view: { stroke: '#777777', strokeWidth: 0.7 },
      aria: false,
    },
    vconcat: [plot(figure, size, inner), legend(figure, size, inner)],
  };
  return definition as unknown as TopLevelSpec;
}
