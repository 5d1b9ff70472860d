import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Cell, KeyInfo, Point, Results } from '../api';
import { count, Pager } from '../parts';
import { Downloads } from './downloads';

interface Column {
  title: string;
  text: (point: Point) => string;
  isText?: boolean;
  isFlagged?: (point: Point) => boolean;
}

const PAGE_SIZE = 50;

const fixed = (value: Cell, digits: number): string =>
  value === null ? '–' : Number(value).toFixed(digits);
const counted = (title: string, field: string): Column => ({
  title,
  text: (point) => count(Number(point[field])),
  isFlagged: (point) => field !== 'drops' && point[field] !== 0,
});

const MEASURED: Column[] = [
  { title: 'EE (Mbit/J)', text: ({ eeMbitPerJ }) => fixed(eeMbitPerJ, 3) },
  {
    title: '±95%',
    text: ({ eeMbitPerJ, eeCi95High }) =>
      fixed(eeCi95High === null ? null : Number(eeCi95High) - Number(eeMbitPerJ), 3),
  },
  counted('Drops', 'drops'),
  counted('Infeasible', 'infeasible'),
  counted('Failed', 'failed'),
  {
    title: 'QoS met',
    text: ({ qosMet }) => (qosMet === null ? '–' : `${Math.floor(100 * Number(qosMet) + 1e-9)}%`),
  },
  { title: 'Sum rate (bit/s/Hz)', text: ({ sumRate }) => fixed(sumRate, 2) },
  { title: 'Power (W)', text: ({ totalPowerW }) => fixed(totalPowerW, 2) },
];

export function ResultsTable({
  id,
  results: { points, spec },
  swept,
}: {
  id: string;
  results: Results;
  swept: KeyInfo[];
}): JSX.Element {
  const [offset, setOffset] = useState(0);
  const parameters = swept.map(({ key, label, unit, isNumber }): Column => ({
    title: unit ? `${label} (${unit})` : label,
    text: (point) => String(point[key] ?? '–').replace(/(\.0*\d{6})\d+$/, '$1…'),
    isText: !isNumber,
  }));
  const columns = [...parameters, ...MEASURED];
  const file = (format: string): string => `sweeps/${id}/results?format=${format}`;
  return (
    <section class="card">
      <div class="row spread">
        <h2>Results</h2>
        <Downloads
          paths={{
            CSV: file('csv'),
            JSON: file('json'),
            MAT: file('mat'),
            ...(spec.keepDrops === true && { Drops: `sweeps/${id}/drops` }),
          }}
        />
      </div>
      <div class="scroll" tabIndex={0} role="region" aria-label="Results table">
        <table>
          <thead>
            <tr>
              {columns.map(({ title, isText }) => (
                <th key={title} class={isText ? '' : 'number'}>
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {points.slice(offset, offset + PAGE_SIZE).map((point, row) => (
              <tr key={row}>
                {columns.map(({ title, text, isText, isFlagged }) => (
                  <td
                    key={title}
                    class={`${isText ? '' : 'number'} ${isFlagged?.(point) ? 'flagged' : ''}`}
                  >
                    {text(point)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Pager offset={offset} size={PAGE_SIZE} total={points.length} onChange={setOffset} />
    </section>
  );
}
