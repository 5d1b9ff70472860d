import { didYouMean, InputError, plainWord, show } from '@libs/common';

const SCALES = ['auto', 'linear', 'log'] as const;
const SIZES = ['column', 'double', 'wide'] as const;
const FONTS = ['sans', 'serif'] as const;
const PLACES = ['below', 'top-left', 'top-right', 'bottom-left', 'bottom-right', 'none'] as const;

/** In the unit of the axis. An end that is null follows the data. */
export type AxisRange = readonly [number | null, number | null];

/** How a sweep is drawn. It changes no result. */
export interface FigureSettings {
  readonly x?: string;
  readonly y?: string;
  readonly along?: string;
  readonly series?: readonly string[];
  /** For a parameter, the values to draw, as they would be typed. */
  readonly where?: Readonly<Record<string, string>>;
  readonly hide?: readonly string[];
  readonly xRange?: AxisRange;
  readonly yRange?: AxisRange;
  readonly xScale?: (typeof SCALES)[number];
  readonly yScale?: (typeof SCALES)[number];
  readonly xLabel?: string;
  readonly yLabel?: string;
  readonly names?: Readonly<Record<string, string>>;
  readonly legend?: (typeof PLACES)[number];
  readonly size?: (typeof SIZES)[number];
  readonly font?: (typeof FONTS)[number];
  readonly note?: boolean;
}

type Schema = Record<string, unknown>;
type Refuse = (wanted: string, hint?: string) => never;

/** A kind of value, as a file, a flag and a query give it. */
interface Form<Read> {
  readonly read: (raw: unknown, refuse: Refuse) => Read;
  readonly schema: Schema;
  /** What stands for the value in help. */
  readonly placeholder: string;
  /** As a flag or in a query, it may be given several times. */
  readonly repeats?: boolean;
}

const LONGEST_TEXT = 300;
const MOST_ITEMS = 1000;
const SCALARS = ['string', 'number', 'boolean'].map((type) => ({ type }));

function readText(raw: unknown, refuse: Refuse): string {
  if (typeof raw !== 'string' && typeof raw !== 'number' && typeof raw !== 'boolean')
    return refuse('one text');
  const text = String(raw)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff\s]+/gu, ' ')
    .trim();
  return text.length <= LONGEST_TEXT ? text : refuse(`at most ${LONGEST_TEXT} characters`);
}

function itemsOf(raw: unknown, refuse: Refuse): unknown[] {
  const items: unknown[] = Array.isArray(raw) ? raw : [raw];
  return items.length <= MOST_ITEMS ? items : refuse(`at most ${MOST_ITEMS} items`);
}

const unbracketed = (text: string): string => text.replace(/^\[(.*)\]$/, '$1');

const text = (placeholder: string): Form<string> => ({
  read: readText,
  schema: { type: 'string' },
  placeholder,
});

const oneOf = <Word extends string>(words: readonly Word[]): Form<Word> => ({
  read: (raw, refuse) => {
    const typed = readText(raw, refuse);
    const found = words.find((word) => plainWord(word) === plainWord(typed));
    return found ?? refuse(`one of ${words.join(', ')}`, didYouMean(typed, words));
  },
  schema: { enum: words },
  placeholder: words.join('|'),
});

const TEXTS: Form<string[]> = {
  read: (raw, refuse) => itemsOf(raw, refuse).map((item) => readText(item, refuse)),
  schema: { anyOf: [{ type: 'string' }, { type: 'array', items: { type: 'string' } }] },
  placeholder: 'name',
  repeats: true,
};

const WORDS: Form<string[]> = {
  read: (raw, refuse) =>
    TEXTS.read(raw, refuse)
      .flatMap((item) => unbracketed(item).split(/[, ]/))
      .filter(Boolean),
  schema: TEXTS.schema,
  placeholder: 'parameters',
};

const RANGE: Form<AxisRange> = {
  read: (raw, refuse) => {
    if (raw === 'auto') return [null, null];
    const wanted = 'two rising numbers, as in 0:40, of which either may be auto';
    const ends = (Array.isArray(raw) ? raw : unbracketed(readText(raw, refuse)).split(/[:,]/))
      .map((end) => (end === null ? '' : readText(end, refuse).replace('−', '-')))
      .map((end) => (/^(auto|null)?$/i.test(end) ? null : Number(end)));
    if (ends.length !== 2 || ends.some((end) => !(Math.abs(end ?? 0) < 1e100))) refuse(wanted);
    const [from, to] = ends;
    return from !== null && to !== null && from >= to ? refuse(wanted) : [from, to];
  },
  schema: {
    anyOf: [
      { type: 'string' },
      {
        type: 'array',
        items: { anyOf: [{ type: 'number' }, { type: 'string' }, { enum: [null] }] },
        minItems: 2,
        maxItems: 2,
      },
    ],
  },
  placeholder: 'from:to',
};

/** A map, or texts of the form `key=value`. A list of values becomes one text. */
const pairs = (placeholder: string): Form<Record<string, string>> => ({
  read: (raw, refuse) => {
    const given = itemsOf(raw, refuse).flatMap((item): [string, unknown][] => {
      if (typeof item === 'object' && item !== null) return Object.entries(item);
      const [, key, value] = /^([^=]+)=(.*)$/.exec(readText(item, refuse)) ?? refuse(placeholder);
      return [[key, value]];
    });
    itemsOf(given, refuse);
    return Object.fromEntries(
      given.map(([key, value]) => [readText(key, refuse), TEXTS.read(value, refuse).join(', ')]),
    );
  },
  schema: {
    type: 'object',
    additionalProperties: { anyOf: [...SCALARS, { type: 'array', items: { anyOf: SCALARS } }] },
  },
  placeholder,
  repeats: true,
});

const SWITCH: Form<boolean> = {
  read: (raw, refuse) => {
    const word = readText(raw, refuse);
    if (/^(true|yes|on|1)$/i.test(word)) return true;
    return /^(false|no|off|0)$/i.test(word) ? false : refuse('true or false');
  },
  schema: { type: 'boolean' },
  placeholder: '',
};

type FigureKey = keyof FigureSettings;

/** The section of a sweep file, the flags of `plot` and the query of /plot all come from this. */
export const FIGURE_KEYS: {
  readonly [Key in FigureKey]-?: Form<FigureSettings[Key]> & { readonly description: string };
} = {
  x: {
    ...text('column'),
    description: 'A parameter or a measure. Default: the number with the most values.',
  },
  y: {
    ...text('measure'),
    description: 'A measure, or rateCdf. Default: eeMbitPerJ, if all points have it.',
  },
  along: {
    ...text('parameter'),
    description: 'Where x is a measure: the parameter that changes along a curve.',
  },
  series: { ...WORDS, description: 'Parameters drawn as series; the others give panels.' },
  where: { ...pairs('key=values'), description: 'Draw only these values of a parameter.' },
  hide: { ...TEXTS, description: 'Leave out the series with this name.' },
  xRange: { ...RANGE, description: 'Ends of the x axis, in its unit.' },
  yRange: { ...RANGE, description: 'Ends of the y axis, in its unit.' },
  xScale: { ...oneOf(SCALES), description: 'Default: log where the values span decades.' },
  yScale: { ...oneOf(SCALES), description: 'Likewise for y.' },
  xLabel: { ...text('text'), description: 'Label of the x axis.' },
  yLabel: { ...text('text'), description: 'Label of the y axis.' },
  names: {
    ...pairs('old=new'),
    description: 'Another name for a series, a panel, or a value in them.',
  },
  legend: { ...oneOf(PLACES), description: 'Place of the legend. Default: below.' },
  size: {
    ...oneOf(SIZES),
    description: 'One IEEE column, both columns, or a screen. Default: column.',
  },
  font: { ...oneOf(FONTS), description: 'Serif matches Times. Default: sans.' },
  note: { ...SWITCH, description: 'Print the note on bands and markers. Default: true.' },
};

const KEYS = Object.keys(FIGURE_KEYS) as FigureKey[];

function figureKey(word: string): FigureKey {
  const key = KEYS.find((each) => plainWord(each) === plainWord(word));
  if (key) return key;
  const hint = didYouMean(word, KEYS) || `; its keys are ${KEYS.join(', ')}`;
  throw new InputError(`a figure has no key ${show(word)}${hint}`, 'figure');
}

/** Checks each key's form. Whether a sweep has the names in it shows only against that sweep. */
export function readFigure(given: Readonly<Record<string, unknown>>): FigureSettings {
  const read = new Map<FigureKey, unknown>();
  for (const [path, raw] of Object.entries(given)) {
    if (raw === undefined) continue;
    // `where.aps` sets one entry of the map `where`.
    const [word, ...rest] = path.split('.');
    const key = figureKey(word);
    const refuse: Refuse = (wanted, hint = '') => {
      throw new InputError(`${key} must be ${wanted}, got ${show(raw)}${hint}`, key);
    };
    const value = FIGURE_KEYS[key].read(rest.length > 0 ? { [rest.join('.')]: raw } : raw, refuse);
    read.set(key, rest.length > 0 ? Object.assign({}, read.get(key), value) : value);
  }
  return Object.fromEntries(KEYS.flatMap((key) => (read.has(key) ? [[key, read.get(key)]] : [])));
}

export const FIGURE_SCHEMA: Schema = {
  title: 'Figure',
  description: 'How the sweep is drawn. It changes no result.',
  type: 'object',
  properties: Object.fromEntries(
    Object.entries(FIGURE_KEYS).map(([key, { description, schema }]) => [
      key,
      { description, ...schema },
    ]),
  ),
  additionalProperties: false,
};
