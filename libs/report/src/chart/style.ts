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

/** A piece of a Vega-Lite definition. */
export type Part = Record<string, unknown>;

/** Draws a series alike in the plot and in the legend, by colour, dash and marker. */
export function seriesLayers(font: number): { line: Part; markers: Part[]; colour: Part } {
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

export function wrap(text: string, width: number, font: number): string[] {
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
