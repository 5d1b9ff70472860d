import { stringify } from 'csv-stringify/sync';
import {
  KEPT_FIELDS,
  type KeptSource,
  labelOf,
  type Ledgers,
  listUserMeasures,
  type Plan,
  readKept,
  type Results,
} from '@libs/sweep';
import { paginate } from './pages.js';

/** Text that a spreadsheet would run as a formula gets an apostrophe. */
function textCell(text: string): string {
  return stringify([[text.replace(/^[=+\-@\t\r]/, "'$&")]], { eof: false });
}

/** Only text needs the library, once for each word. On every cell, it took five times as long. */
function toCsv(rows: unknown[][]): string {
  const cells = new Map<string, string>();
  const cellOf = (value: unknown): unknown => {
    if (typeof value !== 'string') return value;
    if (!cells.has(value)) cells.set(value, textCell(value));
    return cells.get(value);
  };
  return rows.map((row) => `${row.map(cellOf).join()}\n`).join('');
}

export function* csvPieces({ points }: Results): Generator<string> {
  yield toCsv([Object.keys(points[0])]);
  for (const page of paginate(points))
    yield toCsv(page.map((point) => Object.values(point) as unknown[]));
}

export function resultsCsv(results: Results): string {
  return [...csvPieces(results)].join('');
}

/** A row for each drop of each point. */
export async function* dropsCsv(
  plan: Plan,
  kept: KeptSource,
  ledgers: Ledgers,
): AsyncGenerator<string> {
  const users = plan.points.reduce((most, point) => Math.max(most, point.users), 0);
  const rateNames = Array.from({ length: users }, (_, k) => `rate${k + 1}`);
  const own = listUserMeasures(Array.from(ledgers.values(), ({ summary }) => summary));
  yield toCsv([[...plan.columns, 'drop', 'status', ...KEPT_FIELDS, ...rateNames, ...own]]);
  for (const [index, point] of plan.points.entries()) {
    const label = Object.values(labelOf(point, plan.columns));
    for await (const { from, drops } of kept(index)) {
      yield toCsv(
        drops
          .map(readKept)
          .map(({ status, values, rates, measures }, i) => [
            ...label,
            from + i,
            status,
            ...KEPT_FIELDS.map((_, column) => values.at(column)),
            ...rateNames.map((_, k) => rates.at(k)),
            ...own.map((name) => measures[name]),
          ]),
      );
    }
  }
}
