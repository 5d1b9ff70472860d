import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { json, type Workers } from '../api';
import { useRemote } from '../use-remote';

/** The files that workers were started with, each with its digest. */
export function useOfferedFiles(): Record<string, string> {
  const { value } = useRemote('workers', () => json<Workers>('workers'), {
    everyMs: 5000,
  });
  const all = value?.items.flatMap(({ schemes = [] }) => schemes) ?? [];
  return Object.fromEntries(all.map(({ name, digest }) => [name, digest]));
}

/** Gives the form a field for one more option. */
export function NewOption({ onAdd }: { onAdd: (key: string) => void }): JSX.Element {
  const [name, setName] = useState('');
  const add = (event: Event): void => {
    // Enter must not start the sweep.
    event.preventDefault();
    if (name.trim()) onAdd(`options.${name.trim()}`);
    setName('');
  };
  return (
    <div class="field">
      <label for="new-option">New option of your scheme</label>
      <div class="row extend">
        <input
          id="new-option"
          value={name}
          placeholder="Its name"
          autocomplete="off"
          onInput={(event) => setName(event.currentTarget.value)}
          onKeyDown={(event) => event.key === 'Enter' && add(event)}
        />
        <button type="button" onClick={add}>
          Add
        </button>
      </div>
    </div>
  );
}
