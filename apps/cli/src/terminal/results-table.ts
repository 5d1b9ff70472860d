import { count } from '@libs/common';
import { type MeasureColumn, buildTable, findDefaultY } from '@libs/figures';
import { isUserMeasure, type Results } from '@libs/sweep';
import { formatTable, say } from './output.js';

const MOST_ROWS = 200;
/** A measure has two. The result files have them all. */
const MOST_OWN_COLUMNS = 8;

/** A terminal has room for these measures, under these titles. */
const TITLES = {
  eeMbitPerJ: 'EE Mbit/J',
  eeHalfWidth: '±95%',
  qosMet: 'QoS met',
  drops: 'drops',
  infeasible: 'infeasible',
  failed: 'failed',
  optimalityGap: 'gap',
};

function cell({ name, values, decimals, suffix }: MeasureColumn, row: number): string {
  const value = values[row] ?? (name === 'failed' ? 0 : null);
  return value === null ? '–' : `${decimals > 0 ? value.toFixed(decimals) : count(value)}${suffix}`;
}

/** What a large gap calls for is said on standard error, since the table is data. */
export function resultsTable(results: Results): string {
  const { spec, points } = results;
  const { parameters, measures, advice } = buildTable([{ results }]);
  if (advice) say(`hint: the gap is large at some points, so ${advice}`);
  const drawn = spec.figure?.y ?? findDefaultY([results]);
  const columns: [string, (row: number) => string][] = [
    ...parameters.map(({ name, unit, values, codes }): [string, (row: number) => string] => [
      name in (spec.shownIn ?? {}) ? `${name} (${unit})` : name,
      (row) => values[codes[row]] ?? '–',
    ]),
    ...Object.entries(TITLES).flatMap(([name, title]) =>
      measures
        .filter((measure) => measure.name === name)
        .map((measure): [string, (row: number) => string] => [title, (row) => cell(measure, row)]),
    ),
    ...measures
      .filter(({ name }) => isUserMeasure(name) || (name === drawn && !(name in TITLES)))
      .slice(0, MOST_OWN_COLUMNS)
      .map((measure): [string, (row: number) => string] => [
        measure.title,
        (row) => cell(measure, row),
      ]),
  ];
  if (points[0].precisionMet !== null)
    columns.push(['precise', (row) => (points[row].precisionMet ? 'yes' : 'no')]);

  const rows = points.slice(0, MOST_ROWS).map((_, row) => columns.map(([, text]) => text(row)));
  return [
    formatTable(
      columns.map(([title]) => title),
      rows,
    ),
    ...(points.length > MOST_ROWS ? [`… and ${count(points.length - MOST_ROWS)} more points`] : []),
  ].join('\n');
}
