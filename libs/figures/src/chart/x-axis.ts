import { InputError } from '@libs/common';
import type { FigureSettings, MeasureName } from '@libs/sweep';
import type { Row } from './figure.js';
import { listPlottable } from './measures.js';
import {
  type Column,
  columnNamed,
  columnNames,
  readColumn,
  findColumn,
  isNumeric,
} from './select/columns.js';
import { type Dimension, dimensionOf, namesOf, type Space } from './select/dimensions.js';
import { longestNumeric } from './select/grouping.js';

/** What changes along a curve. It is also the x axis, unless a measure is. */
export type XAxis =
  | { readonly column: Column; readonly along?: Dimension; readonly measure?: undefined }
  | { readonly column?: Column; readonly along?: Dimension; readonly measure: MeasureName };

function runningAlong(space: Space, name: string): { column: Column; along?: Dimension } {
  const along = dimensionOf(space, name);
  const column = along?.columns.find((each) => each.name === name);
  return { column: column ?? readColumn(space.sweeps, space.rows, name), along };
}

/** The number with the most values that are drawn, or else with the most values at all. */
function numericName(space: Space, rows: readonly Row[]): string | undefined {
  const dimension = longestNumeric(space, rows) ?? longestNumeric(space, space.rows);
  return dimension?.columns.find(isNumeric)?.name;
}

function wordName({ dimensions, sweeps, rows }: Space, taken: readonly string[]): string {
  const names = namesOf(
    dimensions.filter((each) => !each.isBetweenSweeps).toSorted((a, b) => b.size - a.size),
  );
  const fixed = ['scheme', 'csi', 'aps'].filter(
    (name) => !taken.includes(name) && readColumn(sweeps, rows, name).values.length > 0,
  );
  return names.find((name) => name !== 'csi' && name !== 'scheme') ?? fixed.at(0) ?? 'users';
}

export function chooseX(space: Space, rows: readonly Row[], settings: FigureSettings): XAxis {
  const swept = namesOf(space.dimensions);
  const taken = (settings.series ?? []).flatMap((word) => findColumn(word, swept) ?? []);
  const free = {
    ...space,
    dimensions: space.dimensions.filter((each) => !namesOf([each]).some((n) => taken.includes(n))),
  };
  const { x = numericName(free, rows) ?? wordName(free, taken), along } = settings;
  const plottable = listPlottable(space.sweeps, x);
  const name =
    findColumn(x, columnNames(space.sweeps)) ?? columnNamed(x, 'x', [...swept, ...plottable]);
  const measure = plottable.find((each) => each === name);
  if (!measure) {
    if (along === undefined) return runningAlong(space, name);
    throw new InputError(`along needs a measure on the x axis, such as sumRate`, 'along');
  }
  const traced = along === undefined ? numericName(free, rows) : columnNamed(along, 'along', swept);
  return traced === undefined ? { measure } : { ...runningAlong(space, traced), measure };
}
