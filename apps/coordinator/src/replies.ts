// The shape of each reply, for the OpenAPI document. A test holds real replies to it.
import { z } from 'zod';
import { KERNEL_NAMES } from '@libs/cellfree';
import type { WorkerInfo } from '@libs/cluster';
import { POINT_LABEL, SPEC } from '@libs/http';
import { STATES } from '@libs/sweep';
import type { ServerStatus } from './status.service.js';

const words = z.array(z.string());

const RUNNING = z.object({
  jobs: z.int(),
  done: z.int().describe('Drops of points that these jobs have done, and not yet delivered.'),
  seconds: z.int().describe('How long the oldest has run.'),
});

const FOUND = {
  pointsFound: z.int().describe('Points with any drops that were known already.'),
  dropsFound: z.int().describe('Those drops.'),
};

export const STATUS = z
  .object({
    id: z.string(),
    name: z.string(),
    state: z.enum(STATES),
    progress: z
      .object({
        done: z.int(),
        total: z.int().describe('With precision, an estimate.'),
        perSecond: z.number().nullable(),
        etaSeconds: z.number().nullable(),
      })
      .describe('In drops of points.'),
    running: RUNNING,
    errors: z.array(
      z.object({
        kind: z.enum(['drop', 'job']),
        point: POINT_LABEL,
        drop: z.int(),
        reason: z.string(),
        replay: z.string().describe('The command that computes the drop again.'),
      }),
    ),
    warnings: words.describe('If nothing runs, the first says why.'),
    kernel: z.enum([...KERNEL_NAMES, 'auto']),
    points: z.int(),
    drops: z.int(),
    precision: z.number().nullable(),
    createdAt: z.string().describe('In ISO 8601.'),
    ...FOUND,
  })
  .describe("The sweep's status") satisfies z.ZodType<ServerStatus>;

export const STATUS_PAGE = z.object({
  items: z.array(STATUS),
  total: z.int(),
  offset: z.int(),
  limit: z.int(),
});

export const SIZE = z.object({
  spec: SPEC.extend({ drops: z.int(), precision: z.number().optional() }).describe(
    SPEC.description ?? '',
  ),
  points: z.int(),
  skipped: z.int(),
  total: z.int().describe('In drops of points; with precision, the most.'),
  ...FOUND,
  withoutEffect: words.describe('Keys that have no effect on any of its points.'),
  warnings: words,
});

const WORKER = z.object({
  id: z.string(),
  host: z.string(),
  threads: z.int(),
  busy: z.int(),
  kernels: z.array(z.enum(KERNEL_NAMES)),
  schemes: z
    .array(
      z.object({
        name: z.string(),
        digest: z.string(),
        keys: words.optional().describe('The keys under which a sweep may name it.'),
      }),
    )
    .optional()
    .describe("The user's files that it may run."),
  version: z.string(),
  numerics: z.int(),
  format: z.int().optional().describe('The newest format of results that it knows.'),
  jobsDone: z.int(),
  running: z.record(z.string(), RUNNING).optional().describe('By the id of their sweep.'),
  fault: z.string().optional().describe('What Redis refuses this worker.'),
}) satisfies z.ZodType<WorkerInfo>;

export const WORKERS = z.object({
  items: z.array(WORKER),
  kernel: z
    .enum(KERNEL_NAMES)
    .optional()
    .describe('What `kernel: auto` comes to on these workers.'),
});

export const QUEUE = z.object({ length: z.int() });

export const CATALOGUE = z.object({
  keys: z.array(
    z.object({
      key: z.string(),
      label: z.string(),
      description: z.string(),
      choices: z.array(z.union([z.string(), z.boolean()])),
      isNumber: z.boolean(),
      takesText: z.boolean().describe('Words other than its choices are values too.'),
      isParameter: z.boolean(),
      unit: z.string().optional(),
      default: z.string(),
    }),
  ),
  measures: z.record(
    z.string(),
    z.object({
      description: z.string(),
      label: z.string().optional(),
      unit: z.string().optional(),
      stdError: z.string().optional().describe('The column of its standard error.'),
      overSolved: z.boolean().optional().describe('A mean over only the solved drops.'),
    }),
  ),
  examples: z.array(z.record(z.string(), z.unknown()).describe('A sweep, as it is submitted.')),
});
