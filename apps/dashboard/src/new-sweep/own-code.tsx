import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { json, type KeyInfo, type Workers } from '../api';
import { useRemote } from '../use-remote';

export type OfferedFile = NonNullable<Workers['items'][number]['schemes']>[number];

/** The files that workers were started with. */
export function useOfferedFiles(): OfferedFile[] {
  const { value } = useRemote('workers', () => json<Workers>('workers'), { everyMs: 5000 });
  return value?.items.flatMap(({ schemes = [] }) => schemes) ?? [];
}

/** A key with the files that may be named under it among its choices. */
export function withFiles(info: KeyInfo, offered: OfferedFile[]): KeyInfo {
  const names = offered.flatMap(({ name, keys }) => (keys?.includes(info.key) ? name : []));
  const ours = info.choices.length > 0 ? info.choices : [info.default];
  return names.length > 0 ? { ...info, choices: [...ours, ...names] } : info;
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
      <label for="new-option">New option of your code</label>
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
