import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Status, Table } from '../api';
import { plural } from '../parts';
import { valuesOf } from './rows';

/** Of the first sweep of the table, which is the page's own. */
function summary(table: Table | undefined, kind: string): string | undefined {
  const counts = table ? valuesOf(table, kind).slice(0, table.sizes[0]).filter(Boolean) : [];
  const drops = counts.reduce((sum: number, each) => sum + Number(each), 0);
  return drops > 0
    ? `${plural(drops, `${kind} drop`)} at ${plural(counts.length, 'point')}`
    : undefined;
}

export function Notices({ status, table }: { status: Status; table?: Table }): JSX.Element {
  const [infeasible, failed] = useMemo(
    () => ['infeasible', 'failed'].map((kind) => summary(table, kind)),
    [table],
  );
  return (
    <>
      {status.warnings.map((warning) => (
        <p class="notice" key={warning}>
          {warning}
        </p>
      ))}
      {infeasible && (
        <p class="notice">
          {infeasible}: the QoS cannot be met. The mean EE leaves them out; “EE with outage” counts
          0.
        </p>
      )}
      {failed && <p class="notice bad">{failed}. They enter no mean.</p>}
      {status.errors.length > 0 && (
        <details class="notice bad" open={status.errors.length <= 3}>
          <summary>{plural(status.errors.length, 'error')}</summary>
          <div class="stack">
            {status.errors.map(({ kind, drop, point, reason, replay }) => (
              <p key={kind + replay}>
                {kind === 'job' ? 'The job from drop' : 'Drop'} {drop} failed at{' '}
                {Object.entries(point)
                  .map((pair) => pair.join(' '))
                  .join(', ')}
                : {reason}
                <br />
                <code>{replay}</code>
              </p>
            ))}
          </div>
        </details>
      )}
    </>
  );
}
