import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { type ApiError, type Catalogue, json, type KeyInfo, type Status } from '../api';
import { count, onSubmit, plural } from '../parts';
import { useRemote } from '../use-remote';
import { Field } from './field';

type Texts = Record<string, string>;

interface Size {
  spec: { drops: number; precision?: number };
  points: number;
  total: number;
  warnings: string[];
}

const MAIN_KEYS = [
  'name',
  'aps',
  'users',
  'apPowerW',
  'qos',
  'csi',
  'scheme',
  'drops',
  'precision',
];

/** A value of an example, as someone would type it. */
function toText(value: unknown): string {
  if (Array.isArray(value)) return value.map(toText).join(value.some(Array.isArray) ? '\n' : ', ');
  if (typeof value !== 'object' || value === null) return String(value);
  const { from, step = 1, to } = value as Record<string, number>;
  return `${from}:${step}:${to}`;
}

function toSweep(texts: Texts): Texts {
  const given = Object.entries(texts).filter(([, text]) => text.trim() !== '');
  // The server reads positions of more than one line as a table.
  return Object.fromEntries(
    given.map(([key, text]) => [key, key.endsWith('Positions') ? `${text}\n` : text]),
  );
}

function describeSize({ spec, points, total }: Size): string {
  return `${plural(points, 'point')} × ${spec.precision ? 'at most ' : ''}${plural(spec.drops, 'drop')} = ${count(total)}`;
}

export function NewSweep({ catalogue: { keys, examples } }: { catalogue: Catalogue }): JSX.Element {
  const [texts, setTexts] = useState<Texts>({});
  const [isOpen, setIsOpen] = useState(false);
  const [refusal, setRefusal] = useState<ApiError>();
  const sweep = toSweep(texts);
  const check = useRemote(JSON.stringify(sweep), () => json<Size>('plans', { body: sweep }), {
    afterMs: 250,
  });
  // A double click, or a retry after a lost answer, starts one sweep.
  const idempotencyKey = useMemo(
    () => crypto.getRandomValues(new Uint32Array(4)).join('-'),
    [texts],
  );

  const edit = (next: Texts): void => {
    setTexts(next);
    setRefusal(undefined);
  };
  const choosePreset = (name: string): void => {
    const example = Object.entries(examples.find((each) => each.name === name) ?? {});
    edit(Object.fromEntries(example.map(([key, value]) => [key, toText(value)])));
    setIsOpen(example.some(([key]) => !MAIN_KEYS.includes(key)));
  };
  const start = (): Promise<unknown> =>
    json<Status>('sweeps', { body: sweep, headers: { 'idempotency-key': idempotencyKey } }).then(
      ({ id }) => (location.hash = `#/sweeps/${id}`),
      setRefusal,
    );

  const error = refusal ?? check.error;
  const errorOf = (key: string): string | undefined =>
    error?.problems.find(({ field }) => field === key)?.message;
  const field = (info: KeyInfo): JSX.Element => (
    <Field
      key={info.key}
      info={info}
      text={texts[info.key] ?? ''}
      error={errorOf(info.key)}
      onChange={(text) => edit({ ...texts, [info.key]: text })}
    />
  );
  const others = keys.filter(({ key }) => !MAIN_KEYS.includes(key));
  const marked = keys.filter(({ key }) => errorOf(key));
  return (
    <form class="stack" onSubmit={onSubmit(start)}>
      <div class="row spread">
        <h1>New sweep</h1>
        <select
          aria-label="Start from an example"
          onChange={(event) => choosePreset(event.currentTarget.value)}
        >
          <option value="">Start from an example…</option>
          {examples.map(({ name }) => (
            <option key={name}>{String(name)}</option>
          ))}
        </select>
      </div>
      <section class="card">
        <p class="muted">
          A parameter takes one value, a list such as <code>20, 40, 60</code>, or a range such as{' '}
          <code>20:20:200</code>. Units such as <code>200 mW</code> work too.
        </p>
        <div class="fields">
          {MAIN_KEYS.flatMap((key) => keys.filter((info) => info.key === key)).map(field)}
        </div>
      </section>
      <div class="card">
        <details
          open={isOpen || others.some(({ key }) => errorOf(key))}
          onToggle={(event) => setIsOpen(event.currentTarget.open)}
        >
          <summary>Model, site and other settings</summary>
          <div class="fields">{others.map(field)}</div>
        </details>
      </div>
      <div class="card submit">
        {!error &&
          check.value?.warnings.map((warning) => (
            <p class="notice" key={warning}>
              {warning}
            </p>
          ))}
        <div class="row spread">
          <p role="status" class={error ? 'error' : ''}>
            {error
              ? marked.length > 0
                ? `Correct ${marked.map(({ label }) => label).join(', ')}.`
                : error.message
              : check.value
                ? describeSize(check.value)
                : 'Checking…'}
          </p>
          <button class="primary">Start sweep</button>
        </div>
      </div>
    </form>
  );
}
