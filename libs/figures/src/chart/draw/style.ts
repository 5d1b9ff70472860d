import type { Style } from '../figure.js';

/** In points. `column` is the 3.5 inches of an IEEE column, `double` the 7.16 of both. */
export const SIZES = {
  column: { width: 252, font: 8, height: 150, panelsAcross: 2, svgZoom: 2.4, pngWidth: 2100 },
  double: { width: 516, font: 8, height: 190, panelsAcross: 4, svgZoom: 1.8, pngWidth: 4300 },
  wide: { width: 720, font: 12, height: 300, panelsAcross: 3, svgZoom: 1, pngWidth: 2100 },
  /** For a screen too, but for what is as high as it is wide. */
  square: { width: 500, font: 11, height: 300, panelsAcross: 1, svgZoom: 1.4, pngWidth: 2100 },
};
export type Size = keyof typeof SIZES;

export const INK = { frame: '#777777', grid: '#e6e6e6', note: '#555555', text: '#000000' };

/** First Okabe and Ito's colours, which stay apart for colour-blind readers, with a darker yellow. */
const COLOURS = [
  ...['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#222222', '#e69f00', '#56b4e9', '#857a00'],
  ...['#5b3fa8', '#8c1c3a', '#8a8a8a', '#005a52'],
];

export type Polygon = readonly (readonly [number, number])[];

/** Corners at equal angles and at these radii in turn, with y downwards. */
function polygon(corners: number, radii: readonly number[], turnDeg = 0): Polygon {
  return Array.from({ length: corners }, (_, i) => {
    const angle = 2 * Math.PI * (i / corners + turnDeg / 360);
    const along = (share: number): number => Number((radii[i % radii.length] * share).toFixed(3));
    return [along(Math.sin(angle)), along(-Math.cos(angle))];
  });
}

/** Of about the area of the circle of radius 1, which is the first. */
const SHAPES: readonly (Polygon | 'circle')[] = [
  'circle',
  polygon(4, [1.25], 45),
  polygon(3, [1.4]),
  polygon(4, [1.4, 1.05]),
  polygon(3, [1.4], 180),
  polygon(10, [1.5, 0.65]),
  polygon(3, [1.4], -90),
  polygon(3, [1.4], 90),
  polygon(8, [1.6, 0.55], 45),
  polygon(5, [1.15]),
  polygon(8, [1.6, 0.55]),
];

/** In points, at a font of 8. */
const DASHES = [
  [],
  [4.5, 2],
  [1.2, 1.6],
  [6, 1.6, 1.2, 1.6],
  [10, 2.5],
  [5, 1.5, 1, 1.5, 1, 1.5],
  [2.6, 3.6],
];

/** How a curve is drawn. Lengths are in points. */
export interface Pen {
  readonly colour: string;
  readonly shape: Polygon | 'circle';
  readonly dash: readonly number[];
  readonly lineWidth: number;
  readonly lineOpacity: number;
  readonly radius: number;
}

/**
 * The lists have lengths with no common factor, so a style repeats only after 924. A curve under
 * `covers` others is drawn wider and paler, so that it shows around them.
 */
export function choosePen({ colour, shape, dash }: Style, font: number, covers = 0): Pen {
  const dashRounds = dash === shape ? 0 : Math.floor(dash / DASHES.length);
  return {
    colour: COLOURS[colour % COLOURS.length],
    shape: SHAPES[(shape + 5 * dashRounds) % SHAPES.length],
    dash: DASHES[dash % DASHES.length].map((length) => (length * font) / 8),
    lineWidth: (font / 7.5) * (1 + 1.2 * covers),
    lineOpacity: covers > 0 ? 0.5 : 1,
    radius: 0.26 * font,
  };
}

/** The colour of a key whose series has another in each panel. */
export const NEUTRAL = 4;
