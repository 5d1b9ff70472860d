import { stringify } from 'csv-stringify/sync';
import { KEPT_FIELDS, type KeptSource, labelOf, type Plan, type Results } from '@libs/sweep';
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
export async function* dropsCsv(plan: Plan, kept: KeptSource): AsyncGenerator<string> {
  const users = plan.points.reduce((most, point) => Math.max(most, point.users), 0);
  const values = [...KEPT_FIELDS, ...Array.from({ length: users }, (_, k) => `rate${k + 1}`)];
  yield toCsv([[...plan.columns, 'drop', 'status', ...values]]);
  for (const [index, point] of plan.points.entries()) {
    const label = Object.values(labelOf(point, plan.columns));
    for await (const { from, drops } of kept(index)) {
      yield toCsv(
        drops.map(([status, ...own], i) => [
          ...label,
          from + i,
          status,
          ...values.map((_, column) => own.at(column)),
        ]),
      );
    }
  }
}
