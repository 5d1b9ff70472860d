import { LEGEND_PADDING } from './corner.js';
import { TICK_ROOM } from './grid.js';
import { KEY_GAP } from './legend.js';
import { NOTE_SIZE, type Page, type Panel } from './page.js';
import { bandOpacity, type Path, buildShapes } from './shapes.js';
import { INK, type Pen } from './style.js';
import { LEADING } from './text.js';
import type { Tick } from './ticks.js';
import {
  captions,
  type Definition,
  encoding,
  fontFamily,
  type Mark,
  marks,
  type Part,
  symbolShape,
  symbolSize,
} from './vega.js';

const HIDDEN_OPACITY = 0.3;
const SCALED = { x: { scale: 'x', field: 'x' }, y: { scale: 'y', field: 'y' } };

const rowsOf = (path: Path): Part[] => path.map(([x, y]) => ({ x, y }));

function defineLine({ colour, dash, lineWidth, lineOpacity }: Pen): Part {
  return {
    stroke: colour,
    strokeWidth: lineWidth,
    strokeOpacity: lineOpacity,
    strokeJoin: 'round',
    ...(dash.length > 0 && { strokeDash: dash }),
  };
}

/** A white rim parts a marker from those that it lies on. */
function defineMarker({ colour, shape, radius }: Pen, font: number, isOpen = false): Part {
  return {
    shape: symbolShape(shape),
    size: symbolSize(isOpen ? radius - font / 16 : radius),
    fill: isOpen ? 'white' : colour,
    stroke: isOpen ? colour : 'white',
    strokeWidth: font / (isOpen ? 9 : 20),
  };
}

function defineAxis(scale: 'x' | 'y', hasLabels: boolean, page: Page, panel: Panel): Part {
  const { size } = page.type;
  const isTurned = scale === 'x' && page.x.isTurned;
  return {
    scale,
    orient: scale === 'x' ? 'bottom' : 'left',
    values: page[scale].ticks.map(({ value }) => value),
    aria: false,
    domain: false,
    grid: scale === 'y' || page.hasLines,
    gridScale: scale === 'x' ? 'y' : 'x',
    gridColor: INK.grid,
    gridWidth: 0.5,
    labels: hasLabels,
    ticks: hasLabels,
    tickSize: size / 3,
    tickWidth: 0.6,
    tickColor: INK.frame,
    tickRound: false,
    translate: 0,
    labelOverlap: false,
    labelLimit: panel.width + panel.height,
    labelPadding: (TICK_ROOM - 1 / 3) * size,
    labelFont: fontFamily(page.type),
    labelFontSize: size,
    labelLineHeight: LEADING * size,
    ...(isTurned && { labelAngle: -90, labelAlign: 'right', labelBaseline: 'middle' }),
    encode: {
      labels: encoding({ text: { scale: `${scale}Labels`, field: 'value' }, lineBreak: '\n' }),
    },
  };
}

function definePanel(page: Page, panel: Panel): Mark {
  const { x, y, width, height } = panel;
  const font = page.type.size;
  const curves = panel.strokes.map((stroke) => ({ pen: stroke.pen, ...buildShapes(page, stroke) }));
  const bands = curves.flatMap(({ pen, bands }) =>
    bands.flatMap((band) =>
      marks('line', rowsOf(band), { ...SCALED, fill: pen.colour, fillOpacity: bandOpacity(panel) }),
    ),
  );
  const lines = curves.flatMap(({ pen, bars, lines }) => [
    ...marks(
      'rule',
      bars.map(([[x, y], [x2, y2]]) => ({ x, y, x2, y2 })),
      {
        ...SCALED,
        x2: { scale: 'x', field: 'x2' },
        y2: { scale: 'y', field: 'y2' },
        stroke: pen.colour,
        strokeWidth: font / 10,
      },
    ),
    ...lines.flatMap((line) => marks('line', rowsOf(line), { ...SCALED, ...defineLine(pen) })),
  ]);
  const markers = curves.flatMap(({ pen, markers }) =>
    markers.flatMap(({ at, isOpen, scale }) =>
      marks('symbol', rowsOf(at), {
        ...SCALED,
        ...defineMarker({ ...pen, radius: scale * pen.radius }, font, isOpen),
      }),
    ),
  );
  return {
    type: 'group',
    encode: encoding({ x, y, width, height }),
    signals: [
      { name: 'width', value: width },
      { name: 'height', value: height },
    ],
    axes: [
      defineAxis('x', panel.hasXLabels, page, panel),
      defineAxis('y', panel.hasYLabels, page, panel),
    ],
    marks: [
      ...marks('rect', [{ x: 0, y: 0, width, height }], { stroke: INK.frame, strokeWidth: 0.6 }),
      {
        type: 'group',
        encode: encoding({ width, height, clip: true }),
        marks: [...bands, ...lines],
      },
      ...markers,
    ],
  };
}

function defineLegend({ legend, type, hasLines }: Page): Mark[] {
  const pad = LEGEND_PADDING * type.size;
  const { x, y, width, height } = legend;
  const box = { x: x - pad, y: y - pad, width: width + 2 * pad, height: height + 1.6 * pad };
  const entries = legend.entries.flatMap((entry) => {
    const [left, top] = [x + entry.x, y + entry.y];
    const [right, middle] = [left + legend.keyLength, top + (LEADING * type.size) / 2];
    const opacity = entry.isHidden ? HIDDEN_OPACITY : 1;
    const key = hasLines ? [{ x: left, x2: right, y: middle }] : [];
    return [
      ...marks('rule', key, { ...defineLine(entry.pen), opacity }),
      ...marks('symbol', [{ x: (left + right) / 2, y: middle }], {
        ...defineMarker(entry.pen, type.size),
        opacity,
      }),
      ...captions([{ lines: entry.lines, x: right + KEY_GAP * type.size, y: top }], type, {
        align: 'left',
        opacity: Math.sqrt(opacity),
      }),
    ];
  });
  const frame = { fill: 'white', stroke: INK.frame, strokeWidth: 0.4 };
  return [...marks('rect', legend.isInside ? [box] : [], frame), ...entries];
}

/** The one Vega definition: files, the dashboard and the report all draw this. */
export function chartDefinition(page: Page): Definition {
  const { width, height, type, panels, x, y } = page;
  const labels = (
    name: string,
    ticks: readonly (Tick & { lines?: readonly string[] })[],
  ): Part => ({
    name,
    type: 'ordinal',
    domain: ticks.map(({ value }) => value),
    range: ticks.map(({ label, lines }) => lines?.join('\n') ?? label),
  });
  const exact = { zero: false, nice: false };
  return {
    width,
    height,
    scales: [
      { name: 'x', type: x.scale, domain: x.domain, range: [0, panels[0].width], ...exact },
      { name: 'y', type: y.scale, domain: y.domain, range: [panels[0].height, 0], ...exact },
      labels('xLabels', x.ticks),
      labels('yLabels', y.ticks),
    ],
    marks: [
      ...panels.map((panel) => definePanel(page, panel)),
      ...captions([...panels.map(({ title }) => title), page.xTitle], type),
      ...captions(
        panels.map(({ remark }) => remark),
        type,
        { fill: INK.note },
      ),
      ...captions([page.yTitle], type, { angle: -90 }),
      ...defineLegend(page),
      ...captions(
        [page.note],
        { ...type, size: NOTE_SIZE * type.size },
        { align: 'left', fill: INK.note },
      ),
    ],
  };
}
