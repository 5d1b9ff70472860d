import type { JSX } from 'preact';
import type { Sheet, SheetLine } from '../api';
import { Downloads } from './downloads';

function Lines({ lines }: { lines: SheetLine[] }): JSX.Element {
  return (
    <dl class="sheet">
      {lines.map(({ key, label, shown, hasEffect }) => (
        <div key={key} class={shown.length > 20 ? 'long' : ''}>
          <dt title={key}>{label}</dt>
          <dd>
            {shown}
            {!hasEffect && <small> (no effect)</small>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

/** What was asked for, and under it what was left to the defaults. */
export function Parameters({ id, sheet }: { id: string; sheet: Sheet }): JSX.Element {
  const lines = sheet.keys.filter(({ key }) => key !== 'name');
  const changed = lines.filter(({ isDefault }) => !isDefault);
  const rest = lines.filter(({ isDefault, hasEffect }) => isDefault && hasEffect);
  return (
    <section class="card" aria-labelledby="parameters">
      <div class="row spread">
        <h2 id="parameters">Parameters</h2>
        <Downloads paths={{ 'Sweep file': `sweeps/${id}/file` }} />
      </div>
      {changed.length > 0 && <Lines lines={changed} />}
      <details>
        <summary>{rest.length} at their defaults</summary>
        <Lines lines={rest} />
      </details>
    </section>
  );
}
