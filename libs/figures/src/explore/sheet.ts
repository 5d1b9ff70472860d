import {
  DECLARATIONS,
  defaultAt,
  hasEffect,
  isParameter,
  type Key,
  type Plan,
  type Spec,
  unitOf,
  type Value,
} from '@libs/sweep';
import { textAsGiven } from './as-given.js';

/** A key of a sweep, as its page shows it and as the form takes it. */
export interface SheetLine {
  readonly key: string;
  readonly label: string;
  /** As it would be typed. Empty where the sweep leaves it to follow from the others. */
  readonly text: string;
  /** For reading: with its unit, and in a few words if it is long. */
  readonly shown: string;
  readonly isDefault: boolean;
  readonly hasEffect: boolean;
}

const KEYS = Object.keys(DECLARATIONS) as Key[];
const LONGEST_SHOWN = 80;

/** The keys whose value changes no point of the sweep. */
export function keysWithoutEffect(spec: Spec, { points }: Plan): Key[] {
  return KEYS.filter((key) => {
    if (key === 'precisionOf') return spec.precision === undefined;
    if (key === 'schemeTimeoutSeconds') return !spec.schemeDigests;
    if (key === 'modelCsi') return !points.some((point) => hasEffect(point, 'output', spec));
    if (key === 'qos') return spec.qosPerUser !== undefined;
    return isParameter(key) && !points.some((point) => hasEffect(point, key, spec));
  });
}

function formatKey(spec: Spec, key: Key): string {
  if (isParameter(key)) return textAsGiven(spec, key);
  const value = spec[key] as Value | unknown[] | undefined;
  if (!Array.isArray(value)) return value === undefined ? '' : String(value);
  const between = key === 'together' ? '; ' : value.some(Array.isArray) ? '\n' : ', ';
  return value.map((item) => [item].flat().join(', ')).join(between);
}

function shortened(text: string, size: number): string {
  if (text.length <= LONGEST_SHOWN) return text;
  return `${text.slice(0, text.lastIndexOf(', ', LONGEST_SHOWN))}, … (${size} values)`;
}

function describeKey(spec: Spec, plan: Plan, key: Key): Omit<SheetLine, 'hasEffect'> {
  const [declaration, text] = [DECLARATIONS[key], formatKey(spec, key)];
  const values = [spec[key] ?? []].flat();
  const derived = isParameter(key) && !declaration.default;
  const used = derived ? [...new Set(plan.points.map((point) => defaultAt(point, key)))] : [];
  const defaults = declaration.default ?? used;
  const isDefault = text === '' || JSON.stringify(values) === JSON.stringify(defaults);

  const read =
    text || (used.length === 1 ? String(used[0] ?? 'none') : declaration.otherwise) || '';
  const unit =
    /[\d)]$/.test(read) && !(isParameter(key) && spec.shownIn?.[key]) && unitOf(declaration);
  const shown =
    key.endsWith('Positions') && text
      ? `${values.length} given`
      : shortened(`${read}${unit ? ` ${unit}` : ''}`, values.length);
  return { key, label: declaration.label, text, shown, isDefault };
}

/** All that a sweep states or leaves to its default, but for its figure. */
export function describeKeys(spec: Spec, plan: Plan): SheetLine[] {
  const idle = keysWithoutEffect(spec, plan);
  const options = Object.entries(spec.options ?? {}).map(
    ([key, values]) => [`options.${key}`, values] as const,
  );
  return [
    ...KEYS.map((key) => ({ ...describeKey(spec, plan, key), hasEffect: !idle.includes(key) })),
    ...options.map(([key, values]) => {
      const text = values.join(', ');
      const shown = shortened(text, values.length);
      return { key, label: key, text, shown, isDefault: false, hasEffect: true };
    }),
  ];
}
