import { z } from 'zod';

const PLACE = { x: z.number(), y: z.number() };
const EXTENT = { width: z.number(), height: z.number() };

const PICTURE = z.object({
  svg: z.string(),
  ...EXTENT,
  description: z.string(),
  spots: z
    .object({
      ...PLACE,
      group: z.int(),
      title: z.string(),
      lines: z.string().array(),
      sweep: z.int().optional().describe("Its sweep's place in the request, from 0."),
      point: z.int().optional().describe("Its row in that sweep's results."),
    })
    .array()
    .describe('The points, or the users and APs, in the units of the viewBox.'),
  entries: z
    .object({ name: z.string(), isHidden: z.boolean(), ...PLACE, ...EXTENT })
    .array()
    .describe('The series in the legend.'),
});

export const MAP_FILES = {
  'image/svg+xml': 'With format=svg.',
  'image/png': 'With format=png.',
  'application/pdf': 'With format=pdf.',
  'application/json': PICTURE,
};
export const FIGURE_FILES = { ...MAP_FILES, 'application/x-tex': 'With format=tex: pgfplots.' };

export const TABLE = z.object({
  sizes: z.int().array().describe('For each sweep, how many rows it has.'),
  parameters: z
    .object({
      name: z.string(),
      label: z.string(),
      unit: z.string().nullable(),
      isNumber: z.boolean(),
      values: z.string().array(),
      codes: z.int().array().describe('For each row, an index into values, or -1 for no effect.'),
    })
    .array(),
  measures: z
    .object({
      name: z.string(),
      title: z.string(),
      decimals: z.int(),
      suffix: z.string(),
      values: z.number().nullable().array(),
    })
    .array(),
  advice: z.string().nullable(),
});

export const SHEET = z.object({
  keys: z
    .object({
      key: z.string(),
      label: z.string(),
      text: z.string().describe('As it would be typed.'),
      shown: z.string().describe('With its unit, and shortened.'),
      isDefault: z.boolean(),
      hasEffect: z.boolean(),
    })
    .array(),
  figure: z.looseObject({
    x: z.string().optional(),
    y: z.string().optional(),
    where: z.record(z.string(), z.string()).optional(),
  }),
  schemeDigests: z.record(z.string(), z.string()),
});

export const FOUND = z.object({
  drop: z.int().nullable(),
  next: z.int().describe('The drop from which to search on.'),
});
