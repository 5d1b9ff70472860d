import { count } from '@libs/common';
import { columnName, type Results } from '@libs/sweep';
import type { DrawnSweep, Row } from '../figure.js';
import { type Column, encode, NO_EFFECT, listRows, varyingColumns } from './columns.js';

type Spec = Results['spec'];

/** Columns that change in step. A figure gives each to its x axis, its series or its panels. */
export interface Dimension {
  readonly columns: readonly Column[];
  /** For each row, the number of its values in those columns, or NO_EFFECT. */
  readonly codes: Int32Array;
  readonly size: number;
  /** It is constant within each sweep. */
  readonly isBetweenSweeps: boolean;
}

/** The points of one or more sweeps, and the ways in which they differ. */
export interface Space {
  readonly sweeps: readonly Results[];
  readonly rows: readonly Row[];
  readonly dimensions: readonly Dimension[];
}

/** The column that tells sweeps apart where their parameters do not. */
export const SWEEP = 'sweep';

/** Numbers the combinations of some codes. A row in which none has an effect gets NO_EFFECT. */
export function combine(
  rows: readonly Row[],
  parts: readonly { codes: Int32Array }[],
): { codes: Int32Array; size: number } {
  const { codes, keys } = encode(rows, ({ id }) =>
    parts.length > 0 && parts.every((part) => part.codes[id] === NO_EFFECT)
      ? null
      : parts.map((part) => part.codes[id]).join(),
  );
  return { codes, size: keys.length };
}

/** What may differ between sweeps besides their parameters. */
const SETTINGS: readonly ((spec: Spec) => string)[] = [
  ({ seed }) => `seed ${seed}`,
  ({ drops, precision }) =>
    precision ? `±${Number((100 * precision).toPrecision(6))}%` : `${count(drops)} drops`,
  ({ kernel }) => `${kernel} kernel`,
];

const siteOf = ({ apPositions, userPositions, qosPerUser }: Spec): string =>
  JSON.stringify([apPositions, userPositions, qosPerUser]);

const kinds = (texts: readonly string[]): number => new Set(texts).size;

function sweepLabels(sweeps: readonly DrawnSweep[], sitesDiffer: boolean): string[] {
  const specs = sweeps.map(({ results }) => results.spec);
  const differing = SETTINGS.filter((text) => kinds(specs.map(text)) > 1);
  const candidates = [
    sitesDiffer ? [] : specs.map((spec) => differing.map((text) => text(spec)).join(', ')),
    specs.map(({ name }) => name),
    sweeps.map(({ origin = '' }) => origin),
  ];
  return (
    candidates.find((labels) => kinds(labels) === sweeps.length) ??
    specs.map(({ name }, i) => `${name} (${i + 1})`)
  );
}

function sweepColumn(
  sweeps: readonly DrawnSweep[],
  rows: readonly Row[],
  columns: readonly Column[],
): Column[] {
  if (sweeps.length === 1) return [];
  const sitesDiffer = kinds(sweeps.map(({ results }) => siteOf(results.spec))) > 1;
  const sharePoints = new Set(combine(rows, columns).codes).size < rows.length;
  if (!sitesDiffer && !sharePoints) return [];
  const values = sweepLabels(sweeps, sitesDiffer);
  const codes = Int32Array.from(rows, ({ sweep }) => sweep);
  return [{ name: SWEEP, label: 'Sweep', follows: false, stored: values, values, codes }];
}

/** A person who explores a large sweep asks for many views of the same results. */
const known = new WeakMap<Results, Space>();

export function buildSpace(drawn: readonly DrawnSweep[]): Space {
  if (drawn.length > 1) return survey(drawn);
  const space = known.get(drawn[0].results) ?? survey(drawn);
  known.set(drawn[0].results, space);
  return space;
}

function survey(drawn: readonly DrawnSweep[]): Space {
  const sweeps = drawn.map(({ results }) => results);
  const rows = listRows(sweeps);
  const columns = varyingColumns(sweeps, rows).filter(({ follows }) => !follows);
  const inStep = (a: Column, b: Column): boolean =>
    a.codes.every((code, id) => code === b.codes[id]) ||
    sweeps.some(({ spec }) =>
      spec.together?.some((names) =>
        [a, b].every(({ name }) => names.some((each) => columnName(each) === name)),
      ),
    );
  const groups: Column[][] = [];
  for (const column of [...columns, ...sweepColumn(drawn, rows, columns)]) {
    const group = groups.find((each) => each.some((member) => inStep(member, column)));
    if (group) group.push(column);
    else groups.push([column]);
  }
  const dimensions = groups.map((group): Dimension => {
    const { codes, size } =
      group.length > 1
        ? combine(rows, group)
        : { codes: group[0].codes, size: group[0].values.length };
    const isBetweenSweeps = rows.every(({ id, index }) => codes[id] === codes[id - index]);
    return { columns: group, codes, size, isBetweenSweeps };
  });
  return { sweeps, rows, dimensions };
}

/** How many values a dimension or a column takes in these rows. */
export function sizeIn(rows: readonly Row[], { codes }: { codes: Int32Array }): number {
  const seen = new Set(rows.map(({ id }) => codes[id]));
  return seen.size - Number(seen.has(NO_EFFECT));
}

export function namesOf(dimensions: readonly Dimension[]): string[] {
  return dimensions.flatMap(({ columns }) => columns.map(({ name }) => name));
}

export function dimensionOf({ dimensions }: Space, name: string): Dimension | undefined {
  return dimensions.find(({ columns }) => columns.some((column) => column.name === name));
}
