import { didYouMean, InputError, plainWord, show } from '@libs/common';
import { type FigureSettings, isUserMeasure, type MeasureName } from '@libs/sweep';
import type { Figure, Row, Sample } from './figure.js';
import { finishFigure } from './finish.js';
import { findDefaultY, isOverSome, listPlottable, measureLabel, readEstimate } from './measures.js';
import { axisLabel, type Column, isNumeric, NO_EFFECT, valueTexts } from './select/columns.js';
import type { Space } from './select/dimensions.js';
import { rowsWhere } from './select/filter.js';
import { groupRows } from './select/grouping.js';
import { Naming } from './select/naming.js';
import { chooseX, type XAxis } from './x-axis.js';

const MOST_MARKERS = 20;
/** A measure that spans this ratio gets a log axis. */
const DECADES = 100;

/** A measure against a parameter or another measure, with its 95% interval. */
export function buildCurves(space: Space, settings: FigureSettings): Figure {
  const y = chooseY(space, settings.y ?? findDefaultY(space.sweeps));
  const rows = rowsWhere(space, settings.where);
  const axis = chooseX(space, rows, settings);
  const { column, measure } = axis;
  const naming = new Naming(settings.names);
  const grouping = groupRows(space, rows, axis.along, settings, naming);

  const steps = column ? findSteps(column, rows) : [NO_EFFECT];
  const positions = new Map(steps.map((code, position) => [code, position]));
  const isAsked = settings.xRange !== undefined || (settings.xScale ?? 'auto') !== 'auto';
  const hasNumbers =
    measure !== undefined ||
    (steps.every((code) => typeof column.values[code] === 'number') &&
      (steps.length > 1 || isAsked));
  const xAt = (row: Row, code: number): Pick<Sample, 'x' | 'xLow' | 'xHigh'> | undefined => {
    if (measure === undefined)
      return { x: hasNumbers ? Number(column.values[code]) : naming.value(column, code) };
    const { value, low, high } = readEstimate(space.sweeps, row, measure);
    return value === null ? undefined : { x: value, xLow: low, xHigh: high };
  };

  const every = hasNumbers ? Math.ceil(steps.length / MOST_MARKERS) : 1;
  const stepped = grouping.placed.flatMap(({ row, place }) => {
    const own = column?.codes[row.id] ?? NO_EFFECT;
    const { value, low, high } = readEstimate(space.sweeps, row, y);
    const isOpen =
      isOverSome(space.sweeps, row, y) || (!!measure && isOverSome(space.sweeps, row, measure));
    // Where the parameter has no effect, the one value holds all along the axis.
    const codes = own !== NO_EFFECT ? [own] : measure ? steps.slice(0, 1) : steps;
    return codes.flatMap((code) => {
      const [position = 0, at] = [positions.get(code), xAt(row, code)];
      const marker = position % every > 0 ? 'none' : isOpen ? 'open' : 'filled';
      const sample: Sample | undefined = at && {
        ...at,
        y: value,
        low,
        high,
        ...place,
        marker,
        row,
      };
      return sample ? { position, sample } : [];
    });
  });
  const samples = stepped.sort((a, b) => a.position - b.position).map(({ sample }) => sample);

  const shown = samples.filter(({ y, series }) => y !== null && !grouping.hidden.includes(series));
  const hasBars = !hasNumbers || measure !== undefined;
  const reason = gapReason(grouping.placed, y);
  const xValues = [...new Set(samples.map(({ x }) => Number(x)))];
  return finishFigure(
    {
      xLabel: measure === undefined ? axisLabel(column) : measureLabel(measure),
      yLabel: measureLabel(y),
      xScale: !hasNumbers ? 'category' : measure ? measureScale(xValues) : gridScale(xValues),
      yScale: measureScale(shown.map((sample) => Number(sample.y))),
      series: grouping.series,
      samples,
      hasBars,
      whenEmpty: reason && `${reason[0].toUpperCase()}${reason.slice(1)}`,
      notes: [
        ...alongNotes(axis, steps),
        ...(shown.some(({ low, xLow }) => (low ?? xLow) !== undefined)
          ? [`${hasBars ? 'Bars' : 'Bands'}: 95% confidence.`]
          : []),
        ...(shown.some(({ marker }) => marker === 'open')
          ? [
              `Open markers: ${isUserMeasure(y) ? 'only the drops that have a value' : 'feasible drops only'}.`,
            ]
          : []),
        ...(reason && shown.length > 0 ? [`No marker: ${reason}.`] : []),
      ],
    },
    { space, grouping, naming },
    settings,
  );
}

function chooseY({ sweeps }: Space, wanted: string): MeasureName {
  const plottable = listPlottable(sweeps, wanted);
  const found =
    plottable.find((name) => name === wanted) ??
    plottable.find((name) => plainWord(name) === plainWord(wanted));
  if (found && /^rate(95|Median)/.test(found) && !sweeps.some(({ spec }) => spec.rateCdf))
    throw new InputError(`y ${found} needs a sweep that was run with rateCdf: true`, 'y');
  if (found) return found;
  throw new InputError(
    `y must be one of ${plottable.join(', ')} or rateCdf, got ${show(wanted)}${didYouMean(wanted, plottable)}`,
    'y',
  );
}

/** The codes of a column in these rows: numbers rising, and words in their own order. */
function findSteps(column: Column, rows: readonly Row[]): number[] {
  const drawn = new Set(rows.map(({ id }) => column.codes[id]));
  drawn.delete(NO_EFFECT);
  const codes = drawn.size > 0 ? [...drawn] : [...column.values.keys()];
  if (codes.length === 0)
    throw new InputError(`${column.name} has no effect in this sweep; choose another x`, 'x');
  const valueOf = isNumeric(column) ? (code: number): number => +column.values[code] : Number;
  return codes.sort((a, b) => valueOf(a) - valueOf(b));
}

function alongNotes({ column, along, measure }: XAxis, steps: readonly number[]): string[] {
  if (!column || steps.length < 2) return [];
  const others = (along?.columns ?? []).filter((each) => each !== column).map(({ name }) => name);
  const also = `${others.join(' and ')} also ${others.length > 1 ? 'change' : 'changes'}`;
  if (!measure) return others.length > 0 ? [`Along the axis, ${also}.`] : [];
  const [first, last] = valueTexts([steps[0], ...steps.slice(-1)].map((i) => column.values[i]));
  const span = `${column.label} from ${first} to ${last}${column.unit ? ` ${column.unit}` : ''}`;
  return [`Along each curve: ${span}${others.length > 0 ? `; ${also}` : ''}.`];
}

/** Why some finished points have no value, if any has none. */
function gapReason(placed: readonly { row: Row }[], y: MeasureName): string | undefined {
  const gaps = placed
    .map(({ row }) => row.point)
    .filter((point) => point.drops > 0 && typeof point[y] !== 'number');
  if (gaps.length === 0) return undefined;
  return gaps.every(({ drops, infeasible, failed }) => infeasible + failed === drops)
    ? 'no drop has an allocation'
    : 'this measure has no value';
}

/** Logarithmic where a parameter spans decades and is spaced by ratios rather than differences. */
function gridScale(values: readonly number[]): 'linear' | 'log' {
  const sorted = values.toSorted((a, b) => a - b);
  const [least, middle, most] = [0, (sorted.length - 1) >> 1, sorted.length - 1].map(
    (i) => sorted[i],
  );
  return values.length > 2 && least > 0 && most >= 15 * least && middle <= most / 4
    ? 'log'
    : 'linear';
}

/** Logarithmic where a measure spans decades, and a linear axis would flatten a third of it. */
function measureScale(values: readonly number[]): 'linear' | 'log' {
  const sorted = values.toSorted((a, b) => a - b);
  const [least, third, most] = [0, Math.floor((sorted.length - 1) / 3), sorted.length - 1].map(
    (i) => sorted[i],
  );
  return least > 0 && most >= DECADES * least && third <= most / 10 ? 'log' : 'linear';
}
