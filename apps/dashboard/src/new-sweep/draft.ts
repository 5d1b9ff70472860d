import type { Sheet } from '../api';

/** A sweep as the form holds it. A key with no text has its default. */
export interface Draft {
  texts: Record<string, string>;
  /** The form has no fields for this, and passes it on. */
  figure?: object;
  /** For each of the user's files, the version that the sweep ran. */
  digests?: Record<string, string>;
}

/** A value of an example, as someone would type it. */
function toText(value: unknown): string {
  if (Array.isArray(value)) return value.map(toText).join(value.some(Array.isArray) ? '\n' : ', ');
  if (typeof value !== 'object' || value === null) return String(value);
  const { from, step = 1, to, count, scale } = value as Partial<Record<string, string | number>>;
  if (count === undefined) return `${from}:${step}:${to}`;
  return `${scale === 'log' ? 'geomspace' : 'linspace'}(${from}, ${to}, ${count})`;
}

export function draftOfExample({ figure, options = {}, ...keys }: Record<string, unknown>): Draft {
  const entries = [
    ...Object.entries(keys),
    ...Object.entries(options as object).map(
      ([name, value]) => [`options.${name}`, value] as const,
    ),
  ];
  return {
    texts: Object.fromEntries(entries.map(([key, value]) => [key, toText(value)])),
    figure: figure as object | undefined,
  };
}

export function draftOfSheet({ keys, figure, schemeDigests }: Sheet): Draft {
  const given = (name: string): string => keys.find(({ key }) => key === name)?.text ?? '';
  // Positions set their count. And with a precision, or in step with others, a default is another.
  const isImplied = (key: string): boolean =>
    (key === 'aps' && !!given('apPositions')) || (key === 'users' && !!given('userPositions'));
  const isNeeded = (key: string): boolean =>
    key === 'drops' ||
    given('together').split(/[,;] /).includes(key) ||
    (key === 'wrapAround' && !!(given('apPositions') || given('userPositions')));
  const stated = keys.filter(
    ({ key, isDefault }) => isNeeded(key) || (!isDefault && !isImplied(key)),
  );
  return {
    texts: Object.fromEntries(stated.map(({ key, text }) => [key, text])),
    figure: Object.keys(figure).length > 0 ? figure : undefined,
    digests: schemeDigests,
  };
}

export function toSweep(
  { texts, figure, digests }: Draft,
  offered: Record<string, string>,
): object {
  const words = Object.values(texts).flatMap((text) => text.split(', '));
  const own = Object.entries({ ...offered, ...digests }).filter(([name]) => words.includes(name));
  const given = Object.entries(texts)
    .filter(([, text]) => text.trim() !== '')
    // The server reads positions of more than one line as a table.
    .map(([key, text]) => [key, key.endsWith('Positions') ? `${text}\n` : text] as const);
  return {
    ...Object.fromEntries(given),
    figure,
    ...(own.length > 0 && { schemeDigests: Object.fromEntries(own) }),
  };
}
