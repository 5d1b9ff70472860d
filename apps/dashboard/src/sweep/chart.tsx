import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { call, type Catalogue, type KeyInfo, type Results } from '../api';
import { Trouble, Waiting } from '../parts';
import { useRemote } from '../use-remote';
import { Downloads } from './downloads';

interface ChartProps {
  id: string;
  live: { key: string; everyMs?: number };
  swept: KeyInfo[];
  results: Results;
  catalogue: Catalogue;
  hasDrops: boolean;
}

type Choice = [value: string, label: string];

const AUTOMATIC: Choice = ['', 'Automatic'];
const PHONE = matchMedia('(max-width: 40rem)');

function usePhone(): boolean {
  const [isPhone, setIsPhone] = useState(PHONE.matches);
  useEffect(() => {
    const update = (): void => setIsPhone(PHONE.matches);
    PHONE.addEventListener('change', update);
    return () => PHONE.removeEventListener('change', update);
  }, []);
  return isPhone;
}

/** The server draws the figure, so it is the very one that the downloads and `cellfree plot` give. */
export function Chart({ id, live, swept, results, catalogue, hasDrops }: ChartProps): JSX.Element {
  const [chosen, setChosen] = useState({ y: 'eeMbitPerJ', x: '', series: '' });
  const query = new URLSearchParams(Object.entries(chosen).filter(([, value]) => value));
  const path = `sweeps/${id}/plot?${query.toString()}`;
  const shown = `${path}&size=${usePhone() ? 'column' : 'wide'}`;
  const { value: image, error } = useRemote(
    `${shown} ${live.key}`,
    async () => URL.createObjectURL(await (await call(shown)).blob()),
    live,
  );
  useEffect(() => () => image && URL.revokeObjectURL(image), [image]);

  const measures = Object.entries(catalogue.measures).flatMap(([name, { label }]): Choice[] =>
    label ? [[name, label]] : [],
  );
  measures.sort(([a], [b]) => Number(b.startsWith('ee')) - Number(a.startsWith('ee')));
  if (results.spec.keepDrops) measures.push(['rateCdf', 'CDF of user rates']);
  // A parameter that only follows another, as pilots follow users, is no axis.
  const axes = swept
    .filter(({ key }) => key in results.spec)
    .map(({ key, label }): Choice => [key, label]);
  const isCdf = chosen.y === 'rateCdf';
  const select = (name: keyof typeof chosen, label: string, choices: Choice[]): JSX.Element => (
    <div class="field" key={name}>
      <label for={`chart-${name}`}>{label}</label>
      <select
        id={`chart-${name}`}
        value={chosen[name]}
        onChange={(event) =>
          setChosen({ ...chosen, series: '', [name]: event.currentTarget.value })
        }
      >
        {choices.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
  return (
    <section class="card">
      <div class="row spread">
        <h2>Curves</h2>
        <Downloads
          paths={{
            SVG: `${path}&format=svg`,
            PNG: `${path}&format=png`,
            PDF: `${path}&format=pdf`,
          }}
        />
      </div>
      <div class="row ends choices">
        {select('y', 'Metric', measures)}
        {!isCdf && select('x', 'Axis', [AUTOMATIC, ...axes])}
        {select('series', 'Series', [
          AUTOMATIC,
          ...axes.filter(([key]) => isCdf || key !== chosen.x),
        ])}
      </div>
      {error && !error.isOutage && <Trouble error={error} />}
      {!hasDrops ? (
        <p class="empty">The curves appear with the first finished drops.</p>
      ) : image ? (
        <img
          class="chart"
          src={image}
          alt={`${measures.find(([name]) => name === chosen.y)?.[1]}. The table below has the numbers.`}
        />
      ) : (
        <Waiting />
      )}
    </section>
  );
}
