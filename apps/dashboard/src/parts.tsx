import type { JSX } from 'preact';
import type { ApiError, Status } from './api';

/** With jobs this long, the bar would stand still between their results. */
const LONG_JOB_SECONDS = 3;

export function count(value: number): string {
  return value.toLocaleString('en-US');
}

export function plural(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
}

function duration(seconds: number): string {
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800
    ? `${(seconds / 3600).toFixed(1)} h`
    : `${count(Math.round(seconds / 86_400))} days`;
}

export function Badge({ state }: Pick<Status, 'state'>): JSX.Element {
  return <span class={`badge ${state}`}>{state}</span>;
}

export function Progress({
  progress: { done: merged, total, perSecond, etaSeconds },
  running,
}: Pick<Status, 'progress' | 'running'>): JSX.Element {
  const slow = running && running.seconds >= LONG_JOB_SECONDS ? running : undefined;
  const done = Math.min(total, merged + (slow?.done ?? 0));
  const parts = [
    `${count(done)} of ${count(total)} drops`,
    perSecond && `${count(Number(perSecond.toPrecision(3)))}/s`,
    etaSeconds && `${duration(etaSeconds)} left`,
    slow &&
      `${plural(slow.jobs, 'job')} running, the oldest for ${duration(Math.round(slow.seconds))}`,
  ];
  return (
    <div>
      <progress value={done} max={total} aria-label="Progress" />
      <small>{parts.filter(Boolean).join(' · ')}</small>
    </div>
  );
}

export function Trouble({ error }: { error?: ApiError }): JSX.Element | null {
  if (!error) return null;
  return (
    <p class="notice bad" role="alert">
      {error.isOutage ? `Disconnected. ${error.message} Trying again…` : error.message}
    </p>
  );
}

/** What a page shows before its first answer. */
export function Waiting({ error }: { error?: ApiError }): JSX.Element {
  return error ? (
    <Trouble error={error} />
  ) : (
    <p class="empty" role="status">
      Loading…
    </p>
  );
}

interface PagerProps {
  offset: number;
  size: number;
  total: number;
  onChange: (offset: number) => void;
}

export function Pager({ offset, size, total, onChange }: PagerProps): JSX.Element | null {
  if (total <= size && offset === 0) return null;
  return (
    <div class="row">
      <button disabled={offset === 0} onClick={() => onChange(offset - size)}>
        Previous
      </button>
      <button disabled={offset + size >= total} onClick={() => onChange(offset + size)}>
        Next
      </button>
      <small>
        {count(offset + 1)} to {count(Math.min(total, offset + size))} of {count(total)}
      </small>
    </div>
  );
}

export function onSubmit(action: () => unknown): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    action();
  };
}
