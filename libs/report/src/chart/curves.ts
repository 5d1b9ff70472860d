import {
  didYouMean,
  InputError,
  MEASURE_NAMES,
  type MeasureName,
  MEASURES,
  type ParameterName,
  plainWord,
  type ResultPoint,
  type Results,
  show,
  studentQuantile,
} from '@libs/sweep';
import type { Figure, Sample } from './figure.js';
import { axisLabel, groupPoints, parameterNamed, sweptAxes } from './grouping.js';

export interface CurveChoices {
  readonly x?: string;
  readonly y?: string;
  readonly series?: string;
}

const PLOTTABLE = MEASURE_NAMES.filter((name) => MEASURES[name].label);

const MOST_MARKERS = 20;

/** A measure against a parameter, with its 95% band. */
export function curveFigure(results: Results, choices: CurveChoices = {}): Figure {
  const { points } = results;
  const x = chooseX(results, choices.x);
  const y = chooseY(choices.y ?? 'eeMbitPerJ');
  const axes = sweptAxes(results);
  const along = axes.find(({ names }) => names.includes(x))?.names ?? [];
  const { places, notes, ...groups } = groupPoints(
    points,
    axes.filter(({ names }) => names !== along),
    choices.series,
  );

  const values = [...new Set(points.map((point) => point[x]))];
  const xScale = scaleOf(values);
  const step = Math.ceil(values.length / MOST_MARKERS);
  const marked = new Set(values.filter((_, i) => i % step === 0));
  const samples = points.flatMap((point, i): Sample[] => {
    const place = places[i];
    if (!place) return [];
    const isPartial = MEASURES[y].overSolved && point.infeasible + point.failed > 0;
    const marker = isPartial ? 'open' : marked.has(point[x]) ? 'filled' : 'none';
    return [
      {
        x: xScale === 'category' ? String(point[x]) : Number(point[x]),
        ...interval(point, y),
        ...place,
        marker,
      },
    ];
  });

  const shown = samples.filter((sample) => sample.y !== null);
  const hasGap = points.some((point, i) => places[i] && point.drops > 0 && point[y] === null);
  const others = along.filter((name) => name !== x);
  return {
    ...groups,
    xLabel: axisLabel(x),
    yLabel: MEASURES[y].label ?? y,
    xScale,
    samples,
    notes: [
      ...(results.state === 'completed' ? [] : ['Partial results.']),
      ...(others.length > 0
        ? [
            `Along the axis, ${others.join(' and ')} also ${others.length > 1 ? 'change' : 'changes'}.`,
          ]
        : []),
      ...(shown.some(({ low }) => low !== undefined)
        ? [`${xScale === 'category' ? 'Bars' : 'Bands'}: 95% confidence.`]
        : []),
      ...(shown.some(({ marker }) => marker === 'open')
        ? ['Open markers: feasible drops only.']
        : []),
      ...(hasGap ? ['No marker: no drop has an allocation.'] : []),
      ...notes,
    ],
  };
}

function chooseX(results: Results, wanted?: string): ParameterName {
  const swept = sweptAxes(results);
  const names = swept.flatMap((axis) => axis.names).filter((name) => name in results.points[0]);
  const fixed = (['aps', 'users', 'apPowerW', 'qos', 'csi', 'scheme'] as const).filter(
    (name) => !names.includes(name),
  );
  if (wanted !== undefined) return parameterNamed(wanted, 'x', [...names, ...fixed]);
  const longestFirst = swept
    .toSorted((a, b) => b.size - a.size)
    .flatMap((axis) => axis.names)
    .filter((name) => names.includes(name));
  const isNumeric = (name: ParameterName): boolean =>
    results.points.every((point) => typeof point[name] === 'number');
  return (
    longestFirst.find(isNumeric) ??
    longestFirst.find((name) => name !== 'csi' && name !== 'scheme') ??
    'scheme'
  );
}

function chooseY(wanted: string): MeasureName {
  const found = PLOTTABLE.find((name) => plainWord(name) === plainWord(wanted));
  if (found) return found;
  throw new InputError(
    `y must be one of ${PLOTTABLE.join(', ')} or rateCdf, got ${show(wanted)}${didYouMean(wanted, PLOTTABLE)}`,
    'y',
  );
}

/** Logarithmic where the values span decades and are spaced by ratios rather than differences. */
function scaleOf(values: readonly unknown[]): Figure['xScale'] {
  if (values.length < 2 || !values.every((value) => typeof value === 'number')) return 'category';
  const sorted = values.toSorted((a, b) => a - b);
  const [least, middle, most] = [
    sorted[0],
    sorted[(sorted.length - 1) >> 1],
    sorted[sorted.length - 1],
  ];
  return values.length > 2 && least > 0 && most >= 15 * least && middle <= most / 4
    ? 'log'
    : 'linear';
}

function interval(point: ResultPoint, name: MeasureName): Pick<Sample, 'y' | 'low' | 'high'> {
  const { stdError: errorName, overSolved } = MEASURES[name];
  const y = point[name] as number | null;
  const stdError = errorName ? (point[errorName] as number | null) : null;
  if (y === null || stdError === null) return { y };
  const size = point.drops - point.failed - (overSolved ? point.infeasible : 0);
  const halfWidth = studentQuantile(size - 1) * stdError;
  return { y, low: y - halfWidth, high: y + halfWidth };
}
