import type { Figure } from './figure.js';
import { CHARACTER_WIDTH, type Part, seriesLayers, type Size, SIZES, wrap } from './style.js';

/** Vega's own legend cannot show a dash and a marker at once. */
export function legend(figure: Figure, size: Size, plotWidth: number): Part {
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
