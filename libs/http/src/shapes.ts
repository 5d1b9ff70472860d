// Parts of replies that both servers give, for the OpenAPI document.
import { z } from 'zod';
import { DECLARATIONS, isParameter, SECTION_NAMES, PARAMETERS } from '@libs/sweep';

const VALUE = z.union([z.number(), z.string(), z.boolean()]);

export const POINT_LABEL = z
  .object(
    Object.fromEntries(
      Object.entries(PARAMETERS).map(([name, { label }]) => [
        name,
        z.union([z.number().nullable(), z.string(), z.boolean()]).optional().describe(label),
      ]),
    ),
  )
  .describe("With a scheme of one's own, also a field options.NAME for each option that is swept.");

const SETTING = z.union([VALUE, z.array(z.union([VALUE, z.array(VALUE)]))]);

export const SPEC = z
  .object({
    ...Object.fromEntries(
      Object.entries(DECLARATIONS).map(([key, { label }]) => [
        key,
        (isParameter(key) ? z.array(VALUE) : SETTING).optional().describe(label),
      ]),
    ),
    ...Object.fromEntries(
      SECTION_NAMES.map((name) => [
        name,
        z.record(z.string(), z.unknown()).optional().describe('As in the body of a submit.'),
      ]),
    ),
  })
  .describe('The sweep with its defaults filled in. It can be submitted as it is.');
