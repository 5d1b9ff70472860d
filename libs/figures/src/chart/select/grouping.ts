import { count, show } from '@libs/common';
import type { FigureSettings } from '@libs/sweep';
import type { Place, Row } from '../figure.js';
import { columnNamed, isNumeric, NO_EFFECT } from './columns.js';
import { type Dimension, namesOf, sizeIn, type Space } from './dimensions.js';
import { isSameName, type Naming } from './naming.js';
import { rank, styler } from './styling.js';

const MOST_SERIES = 24;
const MOST_PANELS = 12;
/** By default, what a figure usually compares may give this many series, and the rest this many. */
const MANY_SERIES = 12;
const FEW_SERIES = 6;

export interface Grouping {
  readonly series: string[];
  readonly panels: string[];
  readonly hidden: number[];
  /** The rows that are drawn. One is in several panels if what parts them has no effect on it. */
  readonly placed: { readonly row: Row; readonly place: Place }[];
  /** What all rows have in common because of the filters. */
  readonly notes: string[];
  /** What was left out without being asked. */
  readonly omissions: string[];
  readonly warnings: string[];
}

/** Equal for rows that agree in these dimensions. */
type Key = number | string;

const keyIn = (dimensions: readonly Dimension[], { id }: Row): Key =>
  dimensions.length === 1
    ? dimensions[0].codes[id]
    : dimensions.map(({ codes }) => codes[id]).join();

/** The first row of each combination of values. */
function firstRows(rows: readonly Row[], dimensions: readonly Dimension[]): Map<Key, Row> {
  const firsts = new Map<Key, Row>();
  for (const row of rows) {
    const key = keyIn(dimensions, row);
    if (!firsts.has(key)) firsts.set(key, row);
  }
  return firsts;
}

/** The number with the most values in these rows. What differs between sweeps comes last. */
export function longestNumeric(space: Space, rows: readonly Row[]): Dimension | undefined {
  return space.dimensions
    .filter(({ columns }) => columns.some(isNumeric))
    .map((dimension) => ({ dimension, size: sizeIn(rows, dimension) }))
    .filter(({ size }) => size > 1)
    .sort((a, b) => +a.dimension.isBetweenSweeps - +b.dimension.isBetweenSweeps || b.size - a.size)
    .at(0)?.dimension;
}

function defaultSeries(rows: readonly Row[], dimensions: readonly Dimension[]): Dimension[] {
  const isUsual = (dimension: Dimension): boolean => rank(dimension) !== 3;
  const chosen: Dimension[] = [];
  for (const next of dimensions.toSorted(
    (a, b) => +isUsual(b) - +isUsual(a) || rank(a) - rank(b),
  )) {
    const most = isUsual(next) || chosen.length === 0 ? MANY_SERIES : FEW_SERIES;
    if (firstRows(rows, [...chosen, next]).size <= most) chosen.push(next);
  }
  return chosen;
}

function namedSeries(dimensions: readonly Dimension[], words: readonly string[]): Dimension[] {
  const names = words.map((word) => columnNamed(word, 'series', namesOf(dimensions)));
  return dimensions.filter(({ columns }) => columns.some(({ name }) => names.includes(name)));
}

/** A row on which a dimension has no effect belongs in every panel that this dimension parts. */
function belongs(row: Row, panel: Row, dimensions: readonly Dimension[]): boolean {
  return dimensions.every(
    ({ codes }) => codes[row.id] === NO_EFFECT || codes[row.id] === codes[panel.id],
  );
}

/** A row of each panel. One that belongs in the panels of others needs none of its own. */
function panelRows(rows: readonly Row[], dimensions: readonly Dimension[]): Row[] {
  const firsts = [...firstRows(rows, dimensions).values()];
  const effective = (row: Row): Dimension[] =>
    dimensions.filter(({ codes }) => codes[row.id] !== NO_EFFECT);
  const covered = new Map<string, Set<Key>>();
  return firsts.filter((row) => {
    const own = effective(row);
    const kind = namesOf(own).join();
    const fuller = (): Row[] => firsts.filter((other) => effective(other).length > own.length);
    if (!covered.has(kind)) covered.set(kind, new Set(firstRows(fuller(), own).keys()));
    return !covered.get(kind)?.has(keyIn(own, row));
  });
}

/** Which dimensions give series, and which of them all choose the style. */
function seriesAndStyle(
  space: Space,
  rows: readonly Row[],
  free: readonly Dimension[],
  wanted?: readonly string[],
): { series: Dimension[]; styled: Dimension[] } {
  // The figure of the whole sweep decides, so that its other figures look like it.
  const usualX = longestNumeric(space, space.rows);
  const usual = defaultSeries(
    space.rows,
    space.dimensions.filter((dimension) => dimension !== usualX),
  ).filter((dimension) => free.includes(dimension));
  const varying = free.filter((dimension) => sizeIn(rows, dimension) > 1);
  const series = wanted
    ? namedSeries(free, wanted)
    : usual.some((dimension) => varying.includes(dimension))
      ? usual
      : defaultSeries(rows, varying);
  return { series, styled: series.every((each) => usual.includes(each)) ? usual : series };
}

/** Shares the dimensions out between series and panels, but for the one that runs along a curve. */
export function groupRows(
  space: Space,
  rows: readonly Row[],
  along: Dimension | undefined,
  settings: FigureSettings,
  naming: Naming,
): Grouping {
  const free = space.dimensions.filter((dimension) => dimension !== along);
  const chosen = seriesAndStyle(space, rows, free, settings.series);
  const varying = free.filter((dimension) => sizeIn(rows, dimension) > 1);
  const inPanels = varying.filter((dimension) => !chosen.series.includes(dimension));
  const differing = varying.filter((dimension) => chosen.series.includes(dimension));
  // A lone series still has its name.
  const inSeries = differing.length > 0 ? differing : free.filter((d) => chosen.styled.includes(d));
  const fixed = free.filter((each) => !inPanels.includes(each) && !inSeries.includes(each));
  const styleOf = styler(space.rows, chosen.styled);

  const allPanels = panelRows(rows, inPanels);
  const panels = allPanels.slice(0, MOST_PANELS);
  const allSeries = [...firstRows(rows, inSeries).values()]
    .map((row) => ({ row, ...styleOf(row) }))
    .sort((a, b) => a.colour - b.colour || a.dash - b.dash);
  const series = allSeries.slice(0, MOST_SERIES).map(({ row }) => row);
  const labels = series.map((row) => naming.describe(row, inSeries));
  const hide = settings.hide?.filter(Boolean) ?? [];
  const hidden = labels.flatMap((label, i) => (hide.some((n) => isSameName(n, label)) ? i : []));

  const indices = new Map(series.map((row, i) => [keyIn(inSeries, row), i]));
  const placed: Grouping['placed'] = [];
  for (const row of rows) {
    const index = indices.get(keyIn(inSeries, row));
    if (index === undefined) continue;
    panels.forEach((first, panel) => {
      if (belongs(row, first, inPanels))
        placed.push({ row, place: { series: index, panel, style: styleOf(row) } });
    });
  }
  const shared = fixed
    .map((each) =>
      naming.describe(rows.find(({ id }) => each.codes[id] !== NO_EFFECT) ?? rows[0], [each]),
    )
    .filter(Boolean);
  const omitted = (all: readonly unknown[], most: number, what: string): string[] =>
    all.length > most ? [`The first ${most} of ${count(all.length)} ${what}.`] : [];
  return {
    series: labels,
    panels: panels.map((row) => naming.describe(row, inPanels)),
    hidden,
    placed,
    notes: shared.length > 0 ? [`For ${shared.join(', ')}.`] : [],
    omissions: [
      ...omitted(allSeries, MOST_SERIES, 'series'),
      ...omitted(allPanels, MOST_PANELS, 'panels'),
    ],
    warnings: hide
      .filter((name) => !labels.some((label) => isSameName(name, label)))
      .map((name) => `hide: no series is called ${show(name)}`),
  };
}
