import {
  type Axis,
  axesOf,
  findKey,
  InputError,
  isParameter,
  type ParameterName,
  PARAMETERS,
  type PointLabel,
  type Results,
  show,
  unitOf,
} from '@libs/sweep';

/** As many as there are markers and dashes to tell them apart. */
const MOST_SERIES = 8;
const MOST_PANELS = 12;

/** Parameters that take several values, each as an axis of its own or with those it moves with. */
export function sweptAxes({ spec, points }: Pick<Results, 'spec' | 'points'>): Axis[] {
  return axesOf(spec).filter(({ names }) =>
    names.some((name) => points.some((point) => point[name] !== points[0][name])),
  );
}

export function parameterNamed(
  word: string,
  option: string,
  allowed: readonly ParameterName[],
): ParameterName {
  const key = findKey(word);
  if (key && isParameter(key) && allowed.includes(key)) return key;
  throw new InputError(
    `${option} must be one of ${allowed.join(', ') || 'the swept parameters, and none is left'}, got ${show(word)}`,
    option,
  );
}

export function axisLabel(name: ParameterName): string {
  const unit = unitOf(PARAMETERS[name]);
  return `${PARAMETERS[name].label}${unit ? ` (${unit})` : ''}`;
}

function describe(point: PointLabel, axes: readonly Axis[]): string {
  return axes
    .flatMap(({ names }) => names.filter((name) => name in point))
    .map((name) => {
      const [value, { label }] = [point[name], PARAMETERS[name]];
      if (name === 'csi') return `${value} CSI`;
      if (typeof value === 'string' && name !== 'qos')
        return name === 'solver' ? `${value} solver` : value;
      const unit = typeof value === 'number' ? unitOf(PARAMETERS[name]) : undefined;
      return `${label}: ${value}${unit ? ` ${unit}` : ''}`;
    })
    .join(', ');
}

export interface Grouping {
  readonly series: string[];
  readonly panels: string[];
  /** For each point; nothing for one that is not drawn. */
  readonly places: ({ series: number; panel: number } | undefined)[];
  readonly notes: string[];
}

/** Shares the axes out between series and panels. `wanted` names the series, with commas between. */
export function groupPoints(
  points: readonly PointLabel[],
  axes: readonly Axis[],
  wanted?: string,
): Grouping {
  const seriesAxes = wanted === undefined ? defaultSeries(axes) : namedAxes(axes, wanted);
  const panelAxes = axes.filter((axis) => !seriesAxes.includes(axis));
  const [series, panels] = [new Map<string, number>(), new Map<string, number>()];
  const indexIn = (seen: Map<string, number>, label: string): number =>
    seen.get(label) ?? seen.set(label, seen.size).size - 1;
  const places = points.map((point) => {
    const place = {
      series: indexIn(series, describe(point, seriesAxes)),
      panel: indexIn(panels, describe(point, panelAxes)),
    };
    return place.series < MOST_SERIES && place.panel < MOST_PANELS ? place : undefined;
  });
  return {
    series: [...series.keys()].slice(0, MOST_SERIES),
    panels: [...panels.keys()].slice(0, MOST_PANELS),
    places,
    notes: [
      ...(series.size > MOST_SERIES ? [`The first ${MOST_SERIES} of ${series.size} series.`] : []),
      ...(panels.size > MOST_PANELS ? [`The first ${MOST_PANELS} of ${panels.size} panels.`] : []),
    ],
  };
}

function namedAxes(axes: readonly Axis[], wanted: string): Axis[] {
  const allowed = axes.flatMap(({ names }) => names);
  const chosen = wanted
    .split(',')
    .filter(Boolean)
    .map((word) => parameterNamed(word, 'series', allowed));
  return axes.filter(({ names }) => names.some((name) => chosen.includes(name)));
}

/** Schemes and CSI are what a figure usually compares. Other axes join while the series stay few. */
function defaultSeries(axes: readonly Axis[]): Axis[] {
  const isUsual = ({ names }: Axis): number =>
    Number(names.includes('scheme') || names.includes('csi'));
  const chosen: Axis[] = [];
  let size = 1;
  for (const axis of axes.toSorted((a, b) => isUsual(b) - isUsual(a))) {
    if (size * axis.size > (isUsual(axis) || size === 1 ? MOST_SERIES : 6)) continue;
    size *= axis.size;
    chosen.push(axis);
  }
  return chosen;
}
