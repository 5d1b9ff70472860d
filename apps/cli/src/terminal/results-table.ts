import { count, isParameter, type ResultPoint, type Results, type Value } from '@libs/sweep';
import { formatTable } from './output.js';

const MOST_ROWS = 200;

const fixed = (value: number | null, digits: number): string => value?.toFixed(digits) ?? '–';

/** A power that was given in dBm has 14 digits in watts. */
const brief = (value: Value | null | undefined): string =>
  String(
    typeof value === 'number' && !Number.isInteger(value)
      ? Number(value.toPrecision(7))
      : (value ?? '–'),
  );

export function resultsTable({ points }: Results): string {
  const parameters = Object.keys(points[0]).filter(isParameter);
  const varying = parameters.filter((name) =>
    points.some((point) => point[name] !== points[0][name]),
  );
  const shown = varying.length > 0 ? varying : parameters;
  const columns: [string, (point: ResultPoint) => string][] = [
    ['EE Mbit/J', (point) => fixed(point.eeMbitPerJ, 3)],
    [
      '±95%',
      ({ eeMbitPerJ: mean, eeCi95High: high }) =>
        fixed(mean === null || high === null ? null : high - mean, 3),
    ],
    ['QoS met', ({ qosMet }) => (qosMet === null ? '–' : `${Math.floor(100 * qosMet + 1e-9)}%`)],
    ['drops', (point) => count(point.drops)],
    ['infeasible', (point) => count(point.infeasible)],
  ];
  if (points.some(({ failed }) => failed > 0))
    columns.push(['failed', (point) => count(point.failed)]);
  if (points[0].precisionMet !== null)
    columns.push(['precise', (point) => (point.precisionMet ? 'yes' : 'no')]);

  const rows = points
    .slice(0, MOST_ROWS)
    .map((point) => [
      ...shown.map((name) => brief(point[name])),
      ...columns.map(([, cell]) => cell(point)),
    ]);
  const table = formatTable([...shown, ...columns.map(([title]) => title)], rows);
  return points.length > MOST_ROWS
    ? `${table}\n… and ${count(points.length - MOST_ROWS)} more points`
    : table;
}
