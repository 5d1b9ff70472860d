import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import {
  type ApiError,
  type Catalogue,
  json,
  type KeyInfo,
  type Sheet,
  type Size,
  type Status,
} from '../api';
import { count, onSubmit, plural, Waiting } from '../parts';
import { useRemote } from '../use-remote';
import { type Draft, draftOfExample, draftOfSheet, toSweep } from './draft';
import { Field } from './field';
import { groupKeys } from './groups';
import { NewOption, useOfferedFiles, withFiles } from './own-code';

interface NewSweepProps {
  catalogue: Catalogue;
  /** The sweep whose parameters the form opens with. */
  from: string | null;
}

function describeSize({ spec, points, total, pointsFound, dropsFound }: Size): string {
  const size = `${plural(points, 'point')} × ${spec.precision ? 'at most ' : ''}${plural(spec.drops, 'drop')} = ${count(total)}`;
  return pointsFound > 0
    ? `${size}. ${plural(pointsFound, 'point')} will be reused, with ${plural(dropsFound, 'drop')}.`
    : size;
}

export function NewSweep({ catalogue, from }: NewSweepProps): JSX.Element {
  const { value: start, error } = useRemote(String(from), async () =>
    from
      ? draftOfSheet(await json<Sheet>(`sweeps/${encodeURIComponent(from)}/parameters`))
      : { texts: {} },
  );
  if (!start) return <Waiting error={error} />;
  return <Form catalogue={catalogue} initial={start} isEdit={from !== null} />;
}

interface FormProps {
  catalogue: Catalogue;
  initial: Draft;
  isEdit: boolean;
}

function Form({ catalogue: { keys, examples }, initial, isEdit }: FormProps): JSX.Element {
  const [draft, setDraft] = useState(initial);
  const [toggled, setToggled] = useState<Record<string, boolean>>({});
  const [refusal, setRefusal] = useState<ApiError>();
  const { texts } = draft;
  const offered = useOfferedFiles();
  const sweep = toSweep(
    draft,
    Object.fromEntries(offered.map(({ name, digest }) => [name, digest])),
  );
  const check = useRemote(JSON.stringify(sweep), () => json<Size>('plans', { body: sweep }), {
    afterMs: 250,
  });
  // A double click, or a retry after a lost answer, starts one sweep.
  const idempotencyKey = useMemo(
    () => crypto.getRandomValues(new Uint32Array(4)).join('-'),
    [draft],
  );

  const edit = (next: Draft): void => {
    setDraft(next);
    setRefusal(undefined);
  };
  const choosePreset = (name: string): void => {
    edit(draftOfExample(examples.find((each) => each.name === name) ?? {}));
    setToggled({});
  };
  const start = (): Promise<unknown> =>
    json<Status>('sweeps', { body: sweep, headers: { 'idempotency-key': idempotencyKey } }).then(
      ({ id }) => (location.hash = `#/sweeps/${id}`),
      setRefusal,
    );

  const error = refusal ?? check.error;
  const errorOf = (key: string): string | undefined =>
    error?.problems.find(({ field }) => field === key)?.message;
  const isIdle = (key: string): boolean => check.value?.withoutEffect.includes(key) ?? false;
  const field = (info: KeyInfo): JSX.Element => (
    <Field
      key={info.key}
      info={withFiles(info, offered)}
      text={texts[info.key] ?? ''}
      error={errorOf(info.key)}
      isIdle={isIdle(info.key)}
      onChange={(text) => edit({ ...draft, texts: { ...texts, [info.key]: text } })}
    />
  );
  // What was typed stays in sight, since it is still part of the sweep.
  const isShown = ({ key }: KeyInfo): boolean => !isIdle(key) || key in texts || !!errorOf(key);
  const [main, ...groups] = groupKeys(keys, Object.keys(texts)).map((group) => ({
    ...group,
    keys: group.keys.filter(isShown),
    changed: group.keys.filter(({ key }) => texts[key]).length,
  }));
  const marked = keys.filter(({ key }) => errorOf(key));
  return (
    <form class="stack" onSubmit={onSubmit(start)}>
      <div class="row spread">
        <h1>{isEdit ? 'Edit and run again' : 'New sweep'}</h1>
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
          {main.keys.map(field)}
          {'schemeDigests' in sweep && (
            <NewOption onAdd={(key) => edit({ ...draft, texts: { [key]: '', ...texts } })} />
          )}
        </div>
      </section>
      {groups.map(({ title, keys: own, changed }) => (
        <div class="card" key={title}>
          <details
            open={(toggled[title] ?? changed > 0) || own.some(({ key }) => errorOf(key))}
            onToggle={({ currentTarget: { open } }) =>
              setToggled((all) => ({ ...all, [title]: open }))
            }
          >
            <summary>
              {title} {changed > 0 && <small>· {changed} set</small>}
            </summary>
            <div class="fields">{own.map(field)}</div>
          </details>
        </div>
      ))}
      {draft.figure && (
        <small>
          The sweep keeps its figure section.{' '}
          <button type="button" class="link" onClick={() => edit({ ...draft, figure: undefined })}>
            Leave it out
          </button>
        </small>
      )}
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
                ? `${describeSize(check.value)}${isEdit && check.value.pointsFound === 0 ? '. No point will be reused.' : ''}`
                : 'Checking…'}
          </p>
          <button class="primary">Start sweep</button>
        </div>
      </div>
    </form>
  );
}
