import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { json, type ParameterColumn, type StatusPage, type Table } from '../api';
import { choose } from '../route';
import { useRemote } from '../use-remote';
import { type Filters, passing, titleOf, whereOf } from './rows';

/** A parameter with more values is filtered by typing. */
const MOST_CHIPS = 12;
const MOST_OFFERED = 100;

interface FilterProps {
  column: ParameterColumn;
  filter?: string;
  onChange: (filter?: string) => void;
}

/** With none pressed, all values pass. */
function Chips({ column, filter = '*', onChange }: FilterProps): JSX.Element {
  const pressed = filter === '*' ? [] : passing(column, filter);
  const toggle = (code: number): void =>
    onChange(column.values.filter((_, i) => !pressed[i] === (i === code)).join(',') || undefined);
  return (
    <fieldset class="field">
      <legend>{titleOf(column)}</legend>
      <div class="chips">
        {column.values.map((text, code) => (
          <button key={text} aria-pressed={pressed[code] ?? false} onClick={() => toggle(code)}>
            {text}
          </button>
        ))}
      </div>
    </fieldset>
  );
}

function Typed({ column, filter = '', onChange }: FilterProps): JSX.Element {
  const { name, values } = column;
  const shown = filter === '*' ? '' : filter;
  // The page is drawn again each second, which must not undo what is being typed.
  const [typed, setTyped] = useState(shown);
  const [isRefused, setIsRefused] = useState(false);
  useEffect(() => setTyped(shown), [shown]);
  const apply = (): void => {
    const items = typed
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean);
    const isKnown = items.every((item) => passing(column, item).includes(true));
    setIsRefused(!isKnown);
    if (isKnown) onChange(items.join(',') || undefined);
  };
  const example = `${values[0]}, ${values[2]}${column.isNumber ? ` or ${values[0]}..${values[4]}` : ''}`;
  return (
    <div class="field">
      <label for={`where-${name}`}>{titleOf(column)}</label>
      <input
        id={`where-${name}`}
        value={typed}
        placeholder={example}
        autocomplete="off"
        aria-invalid={isRefused}
        onInput={(event) => setTyped(event.currentTarget.value)}
        onChange={apply}
      />
      {isRefused && (
        <p class="error" role="alert">
          No point has that. Try {example}.
        </p>
      )}
    </div>
  );
}

function Compare({
  ids,
  onChange,
}: {
  ids: string[];
  onChange: (ids: string[]) => void;
}): JSX.Element | null {
  const { value: all = [] } = useRemote(
    'sweeps',
    async () => (await json<StatusPage>(`sweeps?limit=${MOST_OFFERED}`)).items,
    { everyMs: 10_000 },
  );
  const nameOf = (id: string): string => {
    const name = all.find((sweep) => sweep.id === id)?.name;
    const isShared = all.filter((sweep) => sweep.name === name).length > 1;
    return name === undefined ? id : isShared ? `${name} (${id.slice(0, 6)})` : name;
  };
  const [, ...others] = ids;
  if (all.length < 2 && others.length === 0) return null;
  return (
    <div class="field">
      <label for="compare">Compare with</label>
      <div class="chips">
        <select
          id="compare"
          value=""
          onChange={({ currentTarget: { value } }) => value && onChange([...others, value])}
        >
          <option value="">Another sweep…</option>
          {all
            .filter(({ id }) => !ids.includes(id))
            .map(({ id }) => (
              <option key={id} value={id}>
                {nameOf(id)}
              </option>
            ))}
        </select>
        {others.map((id) => (
          <button
            key={id}
            class="chosen"
            aria-label={`Stop comparing with ${nameOf(id)}`}
            onClick={() => onChange(others.filter((other) => other !== id))}
          >
            {nameOf(id)} ×
          </button>
        ))}
      </div>
    </div>
  );
}

interface FilterBarProps {
  ids: string[];
  table?: Table;
  filters: Filters;
}

/** What is chosen here holds for the figure and for the table. */
export function FilterBar({ ids, table, filters }: FilterBarProps): JSX.Element | null {
  const columns = table?.parameters.filter(({ values }) => values.length > 1) ?? [];
  const change = (name: string, filter?: string): void => {
    const next = new Map(filters);
    if (filter === undefined) next.delete(name);
    else next.set(name, filter);
    // The names of the series depend on the filters.
    choose({ where: whereOf(next), hide: [] });
  };
  const compare = (others: string[]): void =>
    choose({
      with: others,
      hide: [],
      ...(others.length < ids.length && { where: [], series: '', x: '' }),
    });
  return (
    <section class="card filters" aria-label="Filters">
      {columns.map((column) => {
        const Filter = column.values.length <= MOST_CHIPS ? Chips : Typed;
        const { name } = column;
        return (
          <Filter
            key={name}
            column={column}
            filter={filters.get(name)}
            onChange={(filter) => change(name, filter)}
          />
        );
      })}
      <Compare ids={ids} onChange={compare} />
      {filters.size > 0 && (
        <button class="link" onClick={() => choose({ where: [], hide: [] })}>
          Clear filters
        </button>
      )}
    </section>
  );
}
