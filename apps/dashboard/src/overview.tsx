import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { json, type Status, type StatusPage, type Worker, type Workers } from './api';
import { Badge, count, Pager, plural, Progress, Trouble, Waiting } from './parts';
import { useRemote } from './use-remote';

const PAGE_SIZE = 20;

export function Overview(): JSX.Element {
  const [offset, setOffset] = useState(0);
  const load = (): Promise<[StatusPage, { items: Worker[] }]> =>
    Promise.all([
      json<StatusPage>(`sweeps?limit=${PAGE_SIZE}&offset=${offset}`),
      json<Workers>('workers'),
    ]);
  const { value, error } = useRemote(String(offset), load, { everyMs: 1000 });
  if (!value) return <Waiting error={error} />;
  const [{ items: sweeps, total }, { items: workers }] = value;
  return (
    <div class="stack">
      <Trouble error={error} />
      <div class="row spread">
        <h1>Sweeps</h1>
        <a class="button primary" href="#/new">
          New sweep
        </a>
      </div>
      <section class="card" aria-label="Sweeps">
        {total === 0 ? (
          <p class="empty">
            No sweeps yet. <a href="#/new">Start one</a> from an example.
          </p>
        ) : (
          <ul class="sweeps">
            {sweeps.map((sweep) => (
              <SweepRow key={sweep.id} sweep={sweep} />
            ))}
          </ul>
        )}
        <Pager offset={offset} size={PAGE_SIZE} total={total} onChange={setOffset} />
      </section>
      <Workers workers={workers} />
    </div>
  );
}

function SweepRow({ sweep }: { sweep: Status }): JSX.Element {
  return (
    <li>
      <div>
        <div class="row">
          <a href={`#/sweeps/${sweep.id}`}>{sweep.name}</a>
          <Badge state={sweep.state} />
          {sweep.errors.length > 0 && (
            <span class="badge failed">{plural(sweep.errors.length, 'error')}</span>
          )}
        </div>
        <small>
          {plural(sweep.points, 'point')} ·{' '}
          {new Date(sweep.createdAt).toLocaleString(undefined, {
            dateStyle: 'medium',
            timeStyle: 'short',
          })}
        </small>
      </div>
      <Progress {...sweep} />
    </li>
  );
}

function Workers({ workers }: { workers: Worker[] }): JSX.Element {
  const threads = workers.reduce((sum, worker) => sum + worker.threads, 0);
  return (
    <section class="card">
      <div class="row spread">
        <h2>Workers</h2>
        {threads > 0 && <small>{plural(threads, 'thread')}</small>}
      </div>
      {workers.length === 0 ? (
        <p class="notice">
          No worker is connected, so sweeps wait. Start one with <code>cellfree worker</code>.
        </p>
      ) : (
        <div class="scroll" tabIndex={0} role="region" aria-label="Workers">
          <table class="workers">
            <thead>
              <tr>
                <th>Worker</th>
                <th class="number">Busy threads</th>
                <th class="number">Jobs done</th>
                <th>Kernels</th>
              </tr>
            </thead>
            <tbody>
              {workers.map((worker) => (
                <tr key={worker.id}>
                  <td>{worker.id}</td>
                  <td class="number">
                    {worker.busy}&nbsp;of&nbsp;{worker.threads}
                  </td>
                  <td class="number">{count(worker.jobsDone)}</td>
                  <td>{worker.kernels.join(', ')}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </section>
  );
}
