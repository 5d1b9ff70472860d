import { applyDecorators } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';

type Schema = Record<string, unknown>;

const [TEXT, NUMBER, WHOLE, SWITCH] = ['string', 'number', 'integer', 'boolean'].map((type) => ({
  type,
}));
const orNull = (schema: Schema): Schema => ({ ...schema, nullable: true });
const listOf = (items: Schema): Schema => ({ type: 'array', items });
const object = (properties: Schema, optional: Schema = {}): Schema => ({
  type: 'object',
  properties: { ...properties, ...optional },
  required: Object.keys(properties),
  additionalProperties: false,
});

const [PLACE, EXTENT] = [
  { x: NUMBER, y: NUMBER },
  { width: NUMBER, height: NUMBER },
];

const PICTURE = object({
  svg: TEXT,
  ...EXTENT,
  description: TEXT,
  spots: listOf(
    object(
      { ...PLACE, group: WHOLE, title: TEXT, lines: listOf(TEXT) },
      { sweep: WHOLE, point: WHOLE },
    ),
  ),
  entries: listOf(object({ name: TEXT, isHidden: SWITCH, ...PLACE, ...EXTENT })),
});

export const TABLE = object({
  sizes: listOf(WHOLE),
  parameters: listOf(
    object({
      name: TEXT,
      label: TEXT,
      unit: orNull(TEXT),
      isNumber: SWITCH,
      values: listOf(TEXT),
      codes: listOf(WHOLE),
    }),
  ),
  measures: listOf(
    object({
      name: TEXT,
      title: TEXT,
      decimals: WHOLE,
      suffix: TEXT,
      values: listOf(orNull(NUMBER)),
    }),
  ),
  advice: orNull(TEXT),
});

export const SHEET = object({
  keys: listOf(
    object({
      key: TEXT,
      label: TEXT,
      text: TEXT,
      shown: TEXT,
      isDefault: SWITCH,
      hasEffect: SWITCH,
    }),
  ),
  figure: { type: 'object', additionalProperties: true },
});

export const FOUND = object({ drop: orNull(WHOLE), next: WHOLE });

/** Describes a route that answers with a file of one of these types, or with JSON of that schema. */
export function Answers(summary: string, types: readonly string[], json?: Schema): MethodDecorator {
  const content = {
    ...Object.fromEntries(
      types.map((type) => [type.split(';')[0], { schema: { type: 'string', format: 'binary' } }]),
    ),
    ...(json && { 'application/json': { schema: json } }),
  };
  return applyDecorators(
    ApiOperation({ summary }),
    ApiResponse({ status: 200, description: summary, content }),
  );
}

export function AnswersPicture(summary: string, types: Record<string, string>): MethodDecorator {
  return Answers(summary, Object.values(types), PICTURE);
}
