import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type Catalogue, json, type Sheet, type Status, type Table } from '../api';
import { Badge, plural, Progress, Trouble, Waiting } from '../parts';
import { useRemote } from '../use-remote';
import { Chart } from './chart';
import { Controls } from './controls';
import { DropMap } from './drop-map';
import { FilterBar } from './filters';
import { Notices } from './notices';
import { Parameters } from './parameters';
import { ResultsTable } from './results-table';
import { parseFilters } from './rows';

interface SweepProps {
  id: string;
  query: URLSearchParams;
  catalogue: Catalogue;
}

const statusOf = (id: string): Promise<Status> => json<Status>(`sweeps/${encodeURIComponent(id)}`);

export function SweepPage({ id, query, catalogue }: SweepProps): JSX.Element {
  const [changes, setChanges] = useState(0);
  const ids = [...new Set([id, ...query.getAll('with')])];
  // A sweep that is compared may be gone. The table then says so, and the page goes on.
  const { value: [status, ...others] = [], error } = useRemote(
    `${changes} ${ids.join()}`,
    () =>
      Promise.all([
        statusOf(id),
        ...ids.slice(1).map((each) => statusOf(each).catch(() => undefined)),
      ]),
    { everyMs: 1000 },
  );
  // A running sweep is polled. Any other is read again only when it has changed.
  const all = [status, ...others];
  const live = all.some((each) => each?.state === 'running')
    ? { key: 'running', everyMs: 1500 }
    : { key: all.map((each) => `${each?.state} ${each?.progress.done}`).join() };
  const asked = new URLSearchParams(ids.slice(1).map((each) => ['with', each])).toString();
  const { value: loaded, error: tableError } = useRemote(
    `${asked} ${live.key}`,
    async () => status && { ids, table: await json<Table>(`sweeps/${id}/table?${asked}`) },
    live,
  );
  const { value: sheet } = useRemote(
    `${status?.drops} ${status?.precision}`,
    async () => status && json<Sheet>(`sweeps/${id}/parameters`),
  );
  if (!status || error?.status === 404) return <Waiting error={error} />;

  const goal =
    status.precision === null
      ? plural(status.drops, 'drop')
      : `to ±${Number((100 * status.precision).toPrecision(6))}%, at most ${plural(status.drops, 'drop')}`;
  const keepsDrops = sheet?.keys.some(({ key, text }) => key === 'keepDrops' && text === 'true');
  return (
    <div class="stack">
      <Trouble error={error} />
      <div>
        <div class="row">
          <h1>{status.name}</h1>
          <Badge state={status.state} />
        </div>
        <small>
          {plural(status.points, 'point')} · {goal} each · {status.kernel} kernel ·{' '}
          <code>{id}</code>
        </small>
      </div>
      <section class="card" aria-label="Progress and control">
        <Progress {...status} />
        <Controls status={status} onChange={() => setChanges(changes + 1)} />
      </section>
      <Notices status={status} table={loaded?.table} />

      <FilterBar ids={ids} table={loaded?.table} filters={parseFilters(query)} />
      {tableError && !tableError.isOutage ? (
        <Trouble error={tableError} />
      ) : loaded && sheet ? (
        <>
          <Chart
            ids={ids}
            query={query}
            live={live}
            table={loaded.table}
            sheet={sheet}
            catalogue={catalogue}
            hasDrops={all.some((each) => each?.progress.done)}
          />
          <Parameters id={id} sheet={sheet} />
          <ResultsTable {...loaded} query={query} keepsDrops={keepsDrops ?? false} />
          {query.has('map') && <DropMap key={query.get('map')} {...loaded} query={query} />}
        </>
      ) : (
        <Waiting />
      )}
    </div>
  );
}
