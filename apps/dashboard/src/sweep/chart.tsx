import type { JSX } from 'preact';
import { type Catalogue, json, type Picture, type Sheet, type Table } from '../api';
import { Trouble, Waiting } from '../parts';
import { PictureView, usePictureSize } from '../picture';
import { choose } from '../route';
import { useRemote } from '../use-remote';
import { Downloads } from './downloads';
import { parseFilters, whereOf } from './rows';

interface ChartProps {
  ids: string[];
  query: URLSearchParams;
  live: { key: string; everyMs?: number };
  table: Table;
  sheet: Sheet;
  catalogue: Catalogue;
  hasDrops: boolean;
}

type Choice = [value: string, label: string];

/** The choices in the page's URL that /plot takes, and so go to the server as they are. */
const OF_THE_FIGURE =
  /^([xy](Range|Scale|Label)?|with|along|series|where|hide|names|legend|font|note)$/;
const SCALES: Choice[] = [
  ['', 'Automatic'],
  ['linear', 'Linear'],
  ['log', 'Log'],
];

function listMeasures({ measures }: Catalogue, table: Table, hasQuantiles: boolean): Choice[] {
  const own = table.measures.flatMap(({ name, title }): Choice[] =>
    /^measures\.\w+$/.test(name) ? [[name, title]] : [],
  );
  const ours = Object.entries(measures)
    .flatMap(([name, { label }]): Choice[] => (label ? [[name, label]] : []))
    .filter(
      ([name]) => !name.startsWith('mean') || table.measures.some((each) => each.name === name),
    )
    .filter(([name]) => hasQuantiles || !/^rate(95|Median)/.test(name))
    .sort(([a], [b]) => Number(b.startsWith('ee')) - Number(a.startsWith('ee')));
  return [...ours, ...own];
}

/** The server draws the figure, so it is the very one that the downloads and `cellfree plot` give. */
export function Chart(props: ChartProps): JSX.Element {
  const { ids, query, live, table, sheet, catalogue, hasDrops } = props;
  const asked = new URLSearchParams([...query].filter(([key]) => OF_THE_FIGURE.test(key)));
  const path = `sweeps/${ids[0]}/plot?${asked.toString()}`;
  const shown = `${path}&format=json&size=${usePictureSize()}`;
  const key = `${shown} ${live.key}`;
  const { value: picture, error, key: answered } = useRemote(key, () => json<Picture>(shown), live);

  const isOn = (name: string): boolean =>
    sheet.keys.some((line) => line.key === name && line.text === 'true');
  const measures = listMeasures(catalogue, table, isOn('rateCdf'));
  const cdf: Choice[] =
    isOn('rateCdf') || isOn('keepDrops') ? [['rateCdf', 'CDF of user rates']] : [];
  const swept = table.parameters
    .filter(({ values }) => values.length > 1)
    .map(({ name, label }): Choice => [name, label]);
  const y = query.get('y') ?? sheet.figure.y ?? 'eeMbitPerJ';
  const isCdf = /cdf$/i.test(y);
  const select = (
    name: string,
    label: string,
    choices: Choice[],
    value = query.get(name) ?? '',
  ): JSX.Element => {
    const isListed = choices.some(([each]) => each === value);
    const regroups = name === 'x' || (name === 'y' && isCdf);
    return (
      <div class="field" key={name}>
        <label for={`chart-${name}`}>{label}</label>
        <select
          id={`chart-${name}`}
          value={value}
          onChange={({ currentTarget }) =>
            choose({
              ...(regroups && { series: '', xScale: '' }),
              ...((regroups || name === 'series') && { hide: [] }),
              [name]: currentTarget.value,
            })
          }
        >
          {[...choices, ...(isListed ? [] : [[value, value]])].map(([each, text]) => (
            <option key={each} value={each}>
              {text}
            </option>
          ))}
        </select>
      </div>
    );
  };
  const toggle = (name: string): void => {
    const hidden = query.has('hide')
      ? query.getAll('hide')
      : (picture?.entries ?? []).filter(({ isHidden }) => isHidden).map((entry) => entry.name);
    const next = hidden.includes(name) ? hidden.filter((each) => each !== name) : [...hidden, name];
    // An empty name overrides what the sweep's own figure hides.
    choose({
      hide: next.some(Boolean) ? next.filter(Boolean) : 'hide' in sheet.figure ? [''] : [],
    });
  };
  const filters = parseFilters(query);
  const ownFilters = Object.entries(sheet.figure.where ?? {}).filter(
    ([name]) => !filters.has(name),
  );
  const lift = (): void =>
    choose({ where: [...ownFilters.map(([name]) => `${name}=*`), ...whereOf(filters)], hide: [] });
  return (
    <section class="card" aria-labelledby="curves" aria-busy={hasDrops && answered !== key}>
      <div class="row spread">
        <h2 id="curves">Curves</h2>
        <Downloads
          paths={{
            SVG: `${path}&format=svg`,
            PNG: `${path}&format=png`,
            PDF: `${path}&format=pdf`,
            LaTeX: `${path}&format=tex`,
          }}
        />
      </div>
      <div class="choices">
        {select('y', 'Metric', [...measures, ...cdf], y)}
        {!isCdf && select('x', 'Axis', [['', 'Automatic'], ...swept, ...measures])}
        {select('series', 'Series', [
          ['', 'Automatic'],
          ...swept.filter(([name]) => isCdf || name !== query.get('x')),
        ])}
        {select('xScale', 'Scale of x', SCALES)}
        {select('yScale', 'Scale of y', SCALES)}
      </div>
      {ownFilters.length > 0 && (
        <small>
          The sweep’s own figure keeps only {ownFilters.map((pair) => pair.join(': ')).join('; ')}.{' '}
          <button class="link" onClick={lift}>
            Draw all
          </button>
        </small>
      )}
      {!hasDrops ? (
        <p class="empty">The curves appear with the first finished drops.</p>
      ) : error && !error.isOutage ? (
        <Trouble error={error} />
      ) : picture ? (
        <>
          <PictureView
            picture={picture}
            spotsName="Points of the figure"
            onToggle={toggle}
            onOpen={({ sweep = 0, point }) => choose({ map: `${ids[sweep]}.${point}`, drop: '' })}
          />
          <small class="hint">
            Choose a point for the map of its drops, or a name to hide its series.
          </small>
        </>
      ) : (
        <Waiting />
      )}
    </section>
  );
}
