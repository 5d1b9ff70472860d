import { stringify } from 'csv-stringify/sync';
import { KEPT_FIELDS, type KeptSource, labelOf, type Plan, type Results } from '@libs/sweep';

/** Text that a spreadsheet would run as a formula gets an apostrophe. Numbers stay as they are. */
function toCsv(rows: unknown[][]): string {
  return stringify(rows, {
    cast: { boolean: String, string: (text) => text.replace(/^[=+\-@\t\r]/, "'$&") },
  });
}

export function resultsCsv({ points }: Results): string {
  return toCsv([
    Object.keys(points[0]),
    ...points.map((point) => Object.values(point) as unknown[]),
  ]);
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
