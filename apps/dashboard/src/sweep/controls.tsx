import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type ApiError, call, json, type State, type Status } from '../api';
import { onSubmit, Trouble } from '../parts';

const ACTIONS: Record<State, string[]> = {
  queued: ['Pause', 'Cancel'],
  running: ['Pause', 'Cancel'],
  paused: ['Resume', 'Cancel'],
  cancelled: ['Retry'],
  failed: ['Retry'],
  completed: [],
};

export function Controls({
  status,
  onChange,
}: {
  status: Status;
  onChange: () => void;
}): JSX.Element {
  const [error, setError] = useState<ApiError>();
  const [goal, setGoal] = useState({ key: 'drops', text: '' });
  const path = `sweeps/${status.id}`;
  const act = (action: string, body?: object): Promise<void> =>
    json<Status>(`${path}/${action}`, { method: 'POST', body }).then(({ id }) => {
      setError(undefined);
      setGoal({ ...goal, text: '' });
      // Going on with a sweep of other numerics starts a new one.
      if (id !== status.id) location.hash = `#/sweeps/${id}`;
      onChange();
    }, setError);
  const remove = (): void => {
    if (!confirm(`Delete “${status.name}” and all its results?`)) return;
    call(path, { method: 'DELETE' }).then(() => (location.hash = '#/'), setError);
  };
  const example =
    goal.key === 'drops' ? String(2 * status.drops) : `${50 * (status.precision ?? 0.01)}%`;
  return (
    <>
      <div class="row spread">
        <div class="row">
          {ACTIONS[status.state].map((action) => (
            <button onClick={() => void act(action.toLowerCase())}>{action}</button>
          ))}
          <a key="edit" class="button" href={`#/new?from=${status.id}`}>
            Edit and run again
          </a>
          <button key="delete" class="danger" onClick={remove}>
            Delete
          </button>
        </div>
        <form
          class="row extend"
          onSubmit={onSubmit(() => act('extend', { [goal.key]: goal.text }))}
        >
          <select
            aria-label="Extend by"
            value={goal.key}
            onChange={(event) => setGoal({ ...goal, key: event.currentTarget.value })}
          >
            <option value="drops">Drops</option>
            <option value="precision">Precision</option>
          </select>
          <input
            aria-label={`New ${goal.key}`}
            required
            placeholder={`e.g. ${example}`}
            value={goal.text}
            onInput={(event) => setGoal({ ...goal, text: event.currentTarget.value })}
          />
          <button>Extend</button>
        </form>
      </div>
      {error?.isOutage ? (
        <p class="notice bad" role="alert">
          {error.message}
        </p>
      ) : (
        <Trouble error={error} />
      )}
    </>
  );
}
