import { type Declaration, defaultText, unitOf } from './declaration.js';
import { FIGURE_SCHEMA } from './figure.js';
import { DECLARATIONS, type Key } from './keys.js';
import { isParameter, PARAMETER_NAMES } from './parameters.js';
import { spellingsOf } from './units.js';

type Schema = Record<string, unknown>;

/** A number with a unit, a range or a list, as text. Only the product can check more than this. */
const NUMERIC_TEXT: Schema = { type: 'string', pattern: '^\\s*\\[?\\s*[+-]?\\.?\\d' };
const BOUND: Schema = { anyOf: [{ type: 'number' }, NUMERIC_TEXT] };
const RANGE: Schema = {
  type: 'object',
  properties: {
    from: BOUND,
    to: BOUND,
    step: BOUND,
    count: { type: 'integer', minimum: 1 },
    scale: { enum: ['linear', 'log'] },
  },
  required: ['from', 'to'],
  additionalProperties: false,
};

const RANGE_CALL: Schema = { type: 'string', pattern: '(lin|log|geom)space\\(' };

const listOf = (items: Schema): Schema => ({ type: 'array', items, minItems: 1 });

const FILE_ENDING = '\\.(py|m|m?js)$';
const SWEPT_NAME: Schema = {
  anyOf: [{ enum: PARAMETER_NAMES }, { type: 'string', pattern: '^options\\.' }],
};
const OPTION_VALUES = [{ type: 'number' }, { type: 'string' }, { type: 'boolean' }, RANGE];
const OPTION: Schema = { anyOf: [...OPTION_VALUES, listOf({ anyOf: OPTION_VALUES })] };
const OPTIONS: Schema = {
  description:
    'Parameters of your own code, for all files or under the name of one. Each is swept like any other.',
  type: 'object',
  additionalProperties: { anyOf: [OPTION, { type: 'object', additionalProperties: OPTION }] },
};
const SCHEME_DIGESTS: Schema = {
  description: 'The version of each of your own files. The command fills it in from the files.',
  type: 'object',
  additionalProperties: { type: 'string', pattern: '^[0-9a-f]{64}$' },
};

function scalars({
  number,
  choices = [],
  synonyms = {},
  pattern,
  takesFile,
}: Declaration): Schema[] {
  const words = [
    ...(choices.length > 0 ? [{ enum: [...choices, ...Object.keys(synonyms)] }] : []),
    ...(pattern ? [{ type: 'string', pattern: pattern.source }] : []),
    ...(takesFile ? [{ type: 'string', pattern: FILE_ENDING }] : []),
  ];
  if (!number) return words;
  const bounds = {
    [number.above ? 'exclusiveMinimum' : 'minimum']: number.min,
    maximum: number.max,
  };
  return [{ type: number.whole ? 'integer' : 'number', ...bounds }, NUMERIC_TEXT, ...words];
}

function forms(key: Key): Schema[] {
  const declaration = DECLARATIONS[key];
  const one = scalars(declaration);
  if (isParameter(key) || key === 'qosPerUser') {
    const more = declaration.number ? [RANGE, RANGE_CALL] : [];
    const items = [...one, ...more];
    return [...items, listOf({ anyOf: items })];
  }
  if (key === 'together') return [listOf(SWEPT_NAME), listOf(listOf(SWEPT_NAME))];
  if (key === 'name') return [{ type: 'string' }];
  if (key.endsWith('Positions'))
    return [{ type: 'string' }, listOf({ type: 'array', items: BOUND, minItems: 2, maxItems: 2 })];
  return one;
}

function shownInSchema(): Schema {
  const units = PARAMETER_NAMES.map(
    (name) => [name, spellingsOf(DECLARATIONS[name].number?.unit)] as const,
  );
  return {
    description: 'The unit in which figures and tables show a parameter. By default, as given.',
    type: 'object',
    properties: Object.fromEntries(
      units.flatMap(([name, known]) => (known.length > 0 ? [[name, { enum: known }]] : [])),
    ),
    additionalProperties: false,
  };
}

/** The JSON Schema of a sweep file, in the spelling that the docs use. */
export function sweepSchema(): Schema {
  const properties: Schema = { $schema: { type: 'string' } };
  for (const [key, declaration] of Object.entries(DECLARATIONS)) {
    const unit = unitOf(declaration);
    const description = `${declaration.description}${unit ? ` In ${unit}.` : ''} Default: ${defaultText(declaration)}.`;
    for (const name of [key, ...(declaration.aliases ?? [])]) {
      properties[name] = { title: declaration.label, description, anyOf: forms(key as Key) };
    }
  }
  properties.options = OPTIONS;
  properties.schemeDigests = SCHEME_DIGESTS;
  properties.figure = FIGURE_SCHEMA;
  properties.shownIn = shownInSchema();
  return { title: 'cellfree sweep', type: 'object', properties, additionalProperties: false };
}
