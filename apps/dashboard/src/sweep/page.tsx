import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type Catalogue, json, type Results, type Status } from '../api';
import { Badge, count, plural, Progress, Trouble, Waiting } from '../parts';
import { useRemote } from '../use-remote';
import { Chart } from './chart';
import { Controls } from './controls';
import { ResultsTable } from './results-table';

export function SweepPage({ id, catalogue }: { id: string; catalogue: Catalogue }): JSX.Element {
  const [changes, setChanges] = useState(0);
  const { value: status, error } = useRemote(String(changes), () => json<Status>(`sweeps/${id}`), {
    everyMs: 1000,
  });
  // A running sweep is polled. Any other is read again only when it has changed.
  const live =
    status?.state === 'running'
      ? { key: 'running', everyMs: 1500 }
      : { key: `${status?.state} ${status?.progress.done}` };
  const { value: results } = useRemote(live.key, () => json<Results>(`sweeps/${id}/results`), live);
  if (!status || error?.status === 404) return <Waiting error={error} />;

  const goal =
    status.precision === null
      ? plural(status.drops, 'drop')
      : `to ±${Number((100 * status.precision).toPrecision(6))}%, at most ${plural(status.drops, 'drop')}`;
  const swept = catalogue.keys.filter(
    ({ key, isParameter }) =>
      isParameter && results?.points.some((point) => point[key] !== results.points[0][key]),
  );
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
        <Progress progress={status.progress} />
        <Controls status={status} onChange={() => setChanges(changes + 1)} />
      </section>
      <Notices status={status} results={results} />
      {results ? (
        <>
          <Chart
            id={id}
            live={live}
            swept={swept}
            results={results}
            catalogue={catalogue}
            hasDrops={status.progress.done > 0}
          />
          <ResultsTable id={id} results={results} swept={swept} />
        </>
      ) : (
        <Waiting />
      )}
    </div>
  );
}

function Notices({ status, results }: { status: Status; results?: Results }): JSX.Element {
  const summary = (field: string): string | undefined => {
    const points = results?.points.filter((point) => point[field] !== 0) ?? [];
    const drops = points.reduce((sum, point) => sum + Number(point[field]), 0);
    return drops > 0
      ? `${count(drops)} ${field} ${drops === 1 ? 'drop' : 'drops'} at ${plural(points.length, 'point')}`
      : undefined;
  };
  const [infeasible, failed] = [summary('infeasible'), summary('failed')];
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
