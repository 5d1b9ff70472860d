import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { MeasureColumn, Table } from '../api';
import { count, Pager, plural } from '../parts';
import { choose } from '../route';
import { Downloads } from './downloads';
import { describeRow, parseFilters, locateRow, selectRows, titleOf } from './rows';

interface Column {
  name: string;
  title: string;
  text: (row: number) => string;
  isNumber: boolean;
  isFlagged?: (row: number) => boolean;
}

const PAGE_SIZE = 50;

function measured({ name, title, decimals, suffix, values }: MeasureColumn): Column {
  const text = (row: number): string => {
    const value = values[row] ?? (name === 'failed' ? 0 : null);
    return value === null
      ? '–'
      : `${decimals > 0 ? value.toFixed(decimals) : count(value)}${suffix}`;
  };
  const isBad = name === 'infeasible' || name === 'failed';
  return { name, title, text, isNumber: true, isFlagged: (row) => isBad && Boolean(values[row]) };
}

interface ResultsProps {
  ids: string[];
  table: Table;
  query: URLSearchParams;
  keepsDrops: boolean;
}

export function ResultsTable({ ids, table, query, keepsDrops }: ResultsProps): JSX.Element {
  const [sort, onlyBad] = [query.get('sort') ?? '', query.has('only')];
  const choices = JSON.stringify([ids, query.getAll('where'), sort, onlyBad]);
  const rows = useMemo(
    () => selectRows(table, parseFilters(query), sort, onlyBad),
    [table, choices],
  );
  const [page, setPage] = useState({ choices, offset: 0 });
  const offset = page.choices === choices ? page.offset : 0;
  const total = table.sizes.reduce((sum, size) => sum + size, 0);

  const columns: Column[] = [
    ...table.parameters.map((column) => ({
      ...column,
      title: titleOf(column),
      text: (row: number) => column.values[column.codes[row]] ?? '–',
    })),
    ...table.measures.map(measured),
  ];
  const header = ({ name, title, isNumber }: Column): JSX.Element => {
    const order = sort === name ? 'ascending' : sort === `-${name}` ? 'descending' : undefined;
    const next = order === undefined ? name : order === 'ascending' ? `-${name}` : '';
    return (
      <th key={name} scope="col" class={isNumber ? 'number' : ''} aria-sort={order}>
        <button onClick={() => choose({ sort: next })}>{title}</button>
      </th>
    );
  };
  const openMap = (row: number): void => {
    const { sweep, point } = locateRow(table, row);
    choose({ map: `${ids[sweep]}.${point}`, drop: '' });
  };
  const file = (format: string): string => `sweeps/${ids[0]}/results?format=${format}`;
  return (
    <section class="card" aria-labelledby="results">
      <div class="row spread">
        <h2 id="results">Results</h2>
        <Downloads
          paths={{
            CSV: file('csv'),
            JSON: file('json'),
            MAT: file('mat'),
            ...(keepsDrops && { Drops: `sweeps/${ids[0]}/drops` }),
          }}
        />
      </div>
      <div class="row spread">
        <small role="status">
          {rows.length < total && `${count(rows.length)} of `}
          {plural(total, 'point')}
        </small>
        <label>
          <input
            type="checkbox"
            checked={onlyBad}
            onChange={() => choose({ only: onlyBad ? '' : 'bad' })}
          />{' '}
          <small>Only those with infeasible or failed drops</small>
        </label>
      </div>
      <div class="scroll" tabIndex={0} role="region" aria-label="Results table">
        <table class="results">
          <thead>
            <tr>
              {columns.map(header)}
              <th scope="col">Drop</th>
            </tr>
          </thead>
          <tbody>
            {rows.slice(offset, offset + PAGE_SIZE).map((row) => (
              <tr key={row}>
                {columns.map(({ name, text, isNumber, isFlagged }) => (
                  <td
                    key={name}
                    class={`${isNumber ? 'number' : ''} ${isFlagged?.(row) ? 'flagged' : ''}`}
                  >
                    {text(row)}
                  </td>
                ))}
                <td>
                  <button
                    class="link"
                    aria-label={`Map of ${describeRow(table, row)}`}
                    onClick={() => openMap(row)}
                  >
                    Map
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Pager
        offset={offset}
        size={PAGE_SIZE}
        total={rows.length}
        onChange={(next) => setPage({ choices, offset: next })}
      />
      {table.advice && (
        <p class="notice">
          The optimality gap is large at some points, so a better optimum is not ruled out.{' '}
          <a href={`#/new?from=${ids[0]}`}>Run again</a> with <code>solver: global</code>, which
          searches for it and narrows the gap.
        </p>
      )}
    </section>
  );
}
