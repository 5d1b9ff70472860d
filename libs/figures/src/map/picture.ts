import type { Position } from '@libs/cellfree';
import { counted } from '@libs/common';
import { chartDefinition } from '../chart/draw/definition.js';
import type { Named } from '../chart/draw/legend.js';
import { layOut, NOTE_SIZE, type Page } from '../chart/draw/page.js';
import { type Pen, choosePen, type Size, SIZES } from '../chart/draw/style.js';
import { extentOf, shareOf } from '../chart/draw/ticks.js';
import {
  captions,
  encoding,
  type Mark,
  marks,
  symbolShape,
  symbolSize,
  toSvg,
} from '../chart/draw/vega.js';
import type { Figure } from '../chart/figure.js';
import { brief, type Picture, type Spot } from '../explore/picture.js';
import { type DropMap, FULL_LOAD, type Link, percent } from './drop-map.js';
import { placeLabels } from './labels.js';

const ALARM = '#c4161c';
const ASLEEP = '#a9c4de';
/** Of an AP that is awake, where no load can be shown beside those that sleep. */
const AWAKE_DARKNESS = 0.4;
/** Of the longer side, around a site on a plane; and the least share of it that the shorter gets. */
const SITE_MARGIN = 0.06;
const LEAST_ASPECT = 0.4;
const MOST_FULL_NAMED = 5;

const style = (colour: number, shape: number): Parameters<typeof choosePen>[0] => ({
  colour,
  shape,
  dash: 0,
});
const userPen = (user: number, font: number): Pen => choosePen(style(user, 0), font);

/** From pale grey at 0 to black at 1. */
function apPen(darkness: number, font: number): Pen {
  const level = Math.round(205 * (1 - Math.sqrt(darkness)));
  return { ...choosePen(style(0, 2), font), colour: `rgb(${level},${level},${level})` };
}

/** A sleeping AP has a shape of its own, so that it shows in print too. */
function sleepPen(font: number): Pen {
  return { ...choosePen(style(0, 3), font), colour: ASLEEP };
}

function findRanges({ sideM, aps, users }: DropMap): (readonly [number, number])[] {
  const positions = [...aps, ...users].map(({ position }) => position);
  const extents = [0, 1].map((axis) => extentOf(positions.map((position) => position[axis])));
  if (sideM !== undefined) return extents.map(() => [0, sideM]);
  const longest = Math.max(1, ...extents.map(([least, most]) => most - least));
  return extents.map(([least, most], axis) => {
    // Only the height may shrink, since a page has its width.
    const span = axis === 0 ? longest : Math.max(most - least, LEAST_ASPECT * longest);
    const half = span / 2 + SITE_MARGIN * longest;
    return [(least + most) / 2 - half, (least + most) / 2 + half];
  });
}

const idleDarkness = ({ aps }: DropMap): number =>
  aps[0].load === null && aps.some(({ isAwake }) => !isAwake) ? AWAKE_DARKNESS : 0;

function buildLegend(map: DropMap, mostLoad: number, font: number): Named[] {
  const { aps, users } = map;
  const loads = aps[0].load === null ? [] : [0, mostLoad / 4, mostLoad];
  const keys: [string, Pen][] = [
    ...loads.map((load, i): [string, Pen] => [
      i === 0 ? 'AP with no load' : `${percent(load)} of its limit`,
      load >= FULL_LOAD ? { ...apPen(1, font), colour: ALARM } : apPen(load / mostLoad, font),
    ]),
    ...(loads.length === 0 ? [['AP', apPen(idleDarkness(map), font)] as [string, Pen]] : []),
    ...(aps.some(({ isAwake }) => !isAwake)
      ? [['Sleeping AP', sleepPen(font)] as [string, Pen]]
      : []),
    [users[0].rate === null ? 'User' : 'User: its rate in bit/s/Hz', userPen(0, font)],
  ];
  return keys.map(([text, pen], series) => ({
    series,
    text,
    pen: { ...pen, lineWidth: 0 },
    isHidden: false,
  }));
}

/** With the edges joined, a link may leave by one and come back by the opposite. */
function segments({ aps, users, wraps, sideM = 0 }: DropMap, { ap, user }: Link): Position[][] {
  const [from, to] = [users[user].position, aps[ap].position];
  const [x, y] = [0, 1].map((i) => (wraps ? sideM * Math.round((from[i] - to[i]) / sideM) : 0));
  const first: Position[] = [from, [to[0] + x, to[1] + y]];
  return x === 0 && y === 0 ? [first] : [first, [[from[0] - x, from[1] - y], to]];
}

function placeSpots(map: DropMap, at: (position: Position) => { x: number; y: number }): Spot[] {
  const users = map.users.map(({ position, rate, powerW, missesQos, ...user }, k) => ({
    ...at(position),
    group: 0,
    title: `User ${k + 1}`,
    lines: [
      ...(rate === null ? [] : [`${brief(rate)} bit/s/Hz${missesQos ? ', under its QoS' : ''}`]),
      `Served by ${counted(user.aps, 'AP')}${powerW === null ? '' : `${map.isUplink ? ', sends' : ' with'} ${brief(powerW, 3)} W`}`,
      `Best gain ${user.bestGainDb.toFixed(1)} dB, pilot ${user.pilot + 1}`,
    ],
  }));
  const aps = map.aps.map(({ position, isAwake, load, users: served }, m) => ({
    ...at(position),
    group: 1,
    title: `AP ${m + 1}`,
    lines: [
      ...(load === null || !isAwake
        ? []
        : [`${brief(load * map.apPowerW, 3)} W, ${percent(load)} of its limit`]),
      isAwake ? `Serves ${counted(served, 'user')}` : 'Sleeps',
    ],
  }));
  return [...users, ...aps];
}

function layOutPage(map: DropMap, size: Size, named: Named[], notes: readonly string[]): Page {
  const [xRange, yRange] = findRanges(map);
  const figure: Figure = {
    xLabel: 'x (m)',
    yLabel: 'y (m)',
    xScale: 'linear',
    xRange,
    yRange,
    series: [],
    panels: [map.title],
    samples: [],
    notes,
  };
  const aspect = (yRange[1] - yRange[0]) / (xRange[1] - xRange[0]);
  // The labels of the y axis take their room from the width, so the height follows a first layout.
  const heightOf = (page: Page): number => aspect * page.panels[0].width;
  const first = layOut(figure, size, { named, panelHeight: aspect * SIZES[size].width });
  return layOut(figure, size, { named, panelHeight: heightOf(first) });
}

export async function mapPicture(map: DropMap, size: Size, zoom = 1): Promise<Picture> {
  const { font } = SIZES[size];
  const mostLoad = extentOf(map.aps.map(({ load }) => load ?? 0))[1] || 1;
  const named = buildLegend(map, mostLoad, font);
  const draft = layOutPage(map, size, named, []);
  const [frame] = draft.panels;
  const at = ([x, y]: Position): { x: number; y: number } => ({
    x: frame.x + frame.width * shareOf(draft.x, x),
    y: frame.y + frame.height * (1 - shareOf(draft.y, y)),
  });
  const type = { ...draft.type, size: NOTE_SIZE * font };
  const full = map.aps.flatMap(({ position, load }, m) =>
    (load ?? 0) >= FULL_LOAD ? { ...at(position), text: `AP ${m + 1}`, isRed: true } : [],
  );
  const wanted = [
    ...map.users.map(({ position, rate, missesQos }, k) => ({
      ...at(position),
      text: rate === null ? `${k + 1}` : `${k + 1}: ${rate.toFixed(2)}`,
      isRed: missesQos,
    })),
    ...(full.length <= MOST_FULL_NAMED ? full : []),
  ];
  const { radius } = userPen(0, font);
  const boxes = placeLabels(
    wanted,
    map.aps.map(({ position }) => at(position)),
    frame,
    1.3 * radius,
    type,
  );
  const unlabelled = map.users.filter((_, k) => !boxes[k]).length;
  const page = layOutPage(map, size, named, [
    ...map.notes,
    ...(map.users.some(({ missesQos }) => missesQos) ? ['A rate in red is under its QoS.'] : []),
    ...(unlabelled > 0 ? [`No room for the labels of ${counted(unlabelled, 'user')}.`] : []),
  ]);

  const links = map.links.flatMap((link) =>
    segments(map, link).map(([from, to]) => ({
      x: at(from).x - frame.x,
      y: at(from).y - frame.y,
      x2: at(to).x - frame.x,
      y2: at(to).y - frame.y,
      stroke: userPen(link.user, font).colour,
      strokeWidth: font * (0.03 + 0.2 * Math.sqrt(link.share)),
      strokeOpacity: 0.3 + 0.5 * Math.sqrt(link.share),
    })),
  );
  const symbols = (nodes: readonly { position: Position; pen: Pen; scale: number }[]): Mark[] =>
    marks(
      'symbol',
      nodes.map(({ position, pen, scale }) => ({
        ...at(position),
        fill: pen.colour,
        shape: symbolShape(pen.shape),
        size: symbolSize(scale * pen.radius),
      })),
      { stroke: 'white', strokeWidth: font / 16 },
    );
  const aps = map.aps.map(({ position, isAwake, load }) => {
    if (!isAwake) return { position, pen: sleepPen(font), scale: 0.8 };
    const [pen, isFull] = [
      apPen(load === null ? idleDarkness(map) : load / mostLoad, font),
      (load ?? 0) >= FULL_LOAD,
    ];
    return { position, pen: isFull ? { ...pen, colour: ALARM } : pen, scale: isFull ? 1.4 : 1 };
  });
  const labels = (areRed: boolean): Mark[] =>
    captions(
      boxes.flatMap((box, k) =>
        box && wanted[k].isRed === areRed
          ? { lines: [wanted[k].text], x: box.x + box.width / 2, y: box.y - 0.05 * font }
          : [],
      ),
      type,
      areRed ? { fill: ALARM } : {},
    );
  const { x, y, width, height } = frame;
  const base = chartDefinition(page);
  const all: Mark[] = [
    ...base.marks,
    {
      type: 'group',
      encode: encoding({ x, y, width, height, clip: true }),
      marks: marks('rule', links),
    },
    ...symbols(aps),
    ...marks(
      'rect',
      boxes.flatMap((box) => (box ? { ...box } : [])),
      { fill: 'white', fillOpacity: 0.75 },
    ),
    ...symbols(
      map.users.map(({ position }, k) => ({ position, pen: userPen(k, font), scale: 1.3 })),
    ),
    ...labels(false),
    ...labels(true),
  ];
  return {
    svg: await toSvg({ ...base, marks: all }, zoom),
    width: page.width,
    height: page.height,
    description: [`${map.title}.`, ...map.notes].join(' '),
    spots: placeSpots(map, at),
    entries: [],
  };
}
