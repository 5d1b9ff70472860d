import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { type InfeasibleDrop, json, type Picture, type Table } from '../api';
import { count, onSubmit, Trouble, Waiting } from '../parts';
import { PictureView, usePictureSize } from '../picture';
import { choose } from '../route';
import { useRemote } from '../use-remote';
import { Downloads } from './downloads';
import { describeRow, valuesOf } from './rows';

interface MapProps {
  ids: string[];
  table: Table;
  query: URLSearchParams;
}

/** One drop of the point that the URL names as `map=SWEEP.ROW`. */
export function DropMap({ ids, table, query }: MapProps): JSX.Element {
  const [id, point] = (query.get('map') ?? '').split('.');
  const drop = Number(query.get('drop') ?? 0);
  const before = table.sizes.slice(0, Math.max(0, ids.indexOf(id)));
  const row = before.reduce((sum, size) => sum + size, Number(point));
  const [drops, infeasible] = ['drops', 'infeasible'].map(
    (name) => valuesOf(table, name)[row] ?? 0,
  );

  const route = `sweeps/${encodeURIComponent(id)}`;
  const path = `${route}/map?point=${Number(point)}&drop=${drop}`;
  const shown = `${path}&format=json&size=${usePictureSize()}`;
  const { value: picture, error, key } = useRemote(shown, () => json<Picture>(shown));
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);

  const [typed, setTyped] = useState(String(drop));
  const [search, setSearch] = useState({ message: '', from: drop });
  useEffect(() => setTyped(String(drop)), [drop]);
  const go = (next: number | string): void => {
    setSearch({ message: '', from: Number(next) + 1 });
    choose({ drop: String(next) });
  };
  const findInfeasible = async (): Promise<void> => {
    const from = search.from < drops ? search.from : 0;
    setSearch({ message: 'Searching…', from });
    try {
      const found = await json<InfeasibleDrop>(
        `${route}/infeasible?point=${Number(point)}&from=${from}`,
      );
      if (found.drop !== null) return go(found.drop);
      const message = `None in drops ${count(from)} to ${count(found.next - 1)}. Press again to go on.`;
      setSearch({ message, from: found.next });
    } catch (failure) {
      setSearch({ message: (failure as Error).message, from });
    }
  };
  return (
    <dialog ref={dialog} aria-labelledby="map-title" onClose={() => choose({ map: '', drop: '' })}>
      <div class="stack" aria-busy={key !== shown}>
        <div class="row spread unbroken">
          <div>
            <h2 id="map-title">Map of a drop</h2>
            <small>{describeRow(table, row)}</small>
          </div>
          <button onClick={() => dialog.current?.close()}>Close</button>
        </div>
        <div class="row spread">
          <form class="row" onSubmit={onSubmit(() => go(typed))}>
            <label for="drop">Drop</label>
            <input
              id="drop"
              type="number"
              min="0"
              required
              value={typed}
              onInput={(event) => setTyped(event.currentTarget.value)}
            />
            <button>Show</button>
            <button type="button" onClick={() => go(drop + 1)}>
              Next
            </button>
            {infeasible > 0 && (
              <button type="button" onClick={() => void findInfeasible()}>
                Find an infeasible one
              </button>
            )}
          </form>
          <Downloads
            paths={{
              SVG: `${path}&format=svg`,
              PNG: `${path}&format=png`,
              PDF: `${path}&format=pdf`,
            }}
          />
        </div>
        {infeasible > 0 && (
          <small role="status">
            {count(infeasible)} of {count(drops)} drops are infeasible. {search.message}
          </small>
        )}
        {error ? (
          <Trouble error={error} />
        ) : picture ? (
          <PictureView picture={picture} spotsName="Users and APs" />
        ) : (
          <Waiting />
        )}
      </div>
    </dialog>
  );
}
