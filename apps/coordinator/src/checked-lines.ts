import { z } from 'zod';
import { KERNEL_NAMES, type KernelName } from '@libs/cellfree';
import { InputError, LIMITS, show } from '@libs/common';
import {
  computeChecksum,
  type KeptDrops,
  type Ledger,
  pointsWithKey,
  type SummedName,
  type Sweep,
  union,
} from '@libs/sweep';
import { limitSize, listOf } from './bounded-schemas.js';

const LONGEST_MESSAGE = 200;
/** Of a kept drop, which has a rate for each user and a few values more. */
const MOST_VALUES = 2 * LIMITS.users;

const whole = z.int().min(0);
const drop = whole.max(LIMITS.drops);
/** An exact sum of doubles has at most about 40 parts. */
const sum = limitSize(64, z.array(z.number()));
const mean = z.string().regex(/^[A-Za-z][\w.]{0,63}$/) as z.ZodType<SummedName, string>;

/** A thousand for a file at each stage. */
const MOST_READS = 10_000;

const LEDGER = z
  .object({
    key: z.string(),
    done: listOf(z.object({ from: drop, to: drop })),
    summary: z.object({
      origin: whole.optional(),
      drops: drop,
      infeasible: drop,
      failed: drop,
      qosMet: drop,
      qosUnknown: drop.optional(),
      sums: limitSize(
        2 * LIMITS.measures,
        z.record(mean, z.union([z.tuple([sum, sum, drop]), z.tuple([sum, sum]), z.tuple([sum])])),
      ),
      code: z
        .object({
          reads: limitSize(MOST_READS, z.record(z.string(), z.string())).optional(),
          versions: listOf(z.string()),
          options: listOf(z.string()),
          firstSuccess: drop.optional(),
        })
        .optional(),
      warnings: listOf(z.string()).optional(),
      gap: z.number().optional(),
      rates: listOf(whole)
        .refine(({ length }) => length % 2 === 0, 'must be pairs of a bin and a count')
        .optional(),
      firstFailure: z
        .object({ drop, reason: z.string(), limitSeconds: z.number().optional() })
        .optional(),
    }),
    unmet: z.object({ of: mean, precision: z.number() }).optional(),
    secondsPerDrop: z.number().min(0).optional(),
  })
  .refine(
    ({ done, summary }) =>
      done.every(({ from, to }) => from < to) &&
      JSON.stringify(union(done)) === JSON.stringify(done) &&
      done.reduce((size, { from, to }) => size + to - from, 0) === summary.drops &&
      summary.infeasible + summary.failed + summary.qosMet <= summary.drops,
    'its counts do not fit its ranges of drops',
  );

const KEPT = z.object({
  key: z.string(),
  from: drop,
  drops: listOf(
    limitSize(
      MOST_VALUES,
      z.tuple(
        [z.enum(['solved', 'infeasible', 'failed'])],
        z.union([z.number().nullable(), limitSize(LIMITS.measures, z.record(mean, z.number()))]),
      ),
    ),
  ).refine(({ length }) => length > 0, 'must have a drop'),
});

const LINE = limitSize(
  3,
  z.strictObject({
    ledger: LEDGER.optional(),
    kept: KEPT.optional(),
    check: z.string().optional(),
  }),
).refine(({ ledger, kept }) => ledger ?? kept, 'a line has a ledger or kept drops');
const LINES = listOf(LINE);

export interface UploadedLines {
  readonly ledgers: readonly Ledger[];
  readonly kept: readonly KeptDrops[];
}

/** Lines of a journal from outside, as a JSON list. Those of earlier formats have no checksum. */
export function readUploadedLines(text: string): UploadedLines {
  let given: unknown;
  try {
    given = JSON.parse(text);
  } catch {
    throw new InputError('the body must be a JSON list of the lines of a progress.jsonl');
  }
  const { data: lines, error } = LINES.safeParse(given);
  if (error) {
    const [{ path, message }] = error.issues;
    throw new InputError(
      `the body is no list of journal lines, at ${show(path.join('.'))}: ${message.slice(0, LONGEST_MESSAGE)}`,
    );
  }
  const damaged = (given as { check?: string }[]).findIndex(
    ({ check, ...record }) =>
      check !== undefined && check !== computeChecksum(JSON.stringify(record)),
  );
  if (damaged >= 0) {
    throw new InputError(
      `item ${damaged + 1} of the list does not fit its checksum; leave it out if it is damaged, and keep the order of the keys in each line`,
    );
  }
  return {
    ledgers: lines.flatMap(({ ledger }) => ledger ?? []),
    kept: lines.flatMap((line) => line.kept ?? []),
  };
}

/** The kernel that computed these lines, by the key of the first. */
export function findKernel({ ledgers, kept }: UploadedLines): KernelName | undefined {
  const key = (ledgers.at(0) ?? kept.at(0))?.key;
  return KERNEL_NAMES.find((kernel) => key?.includes(`-${kernel}-`));
}

export function refuseOtherPoints({ ledgers, kept }: UploadedLines, sweep: Sweep): void {
  const foreign = [...ledgers, ...kept].find(({ key }) => pointsWithKey(sweep, key).length === 0);
  if (foreign) {
    throw new InputError(
      `the sweep has no point with the key ${show(foreign.key)}; it has other parameters, or another seed or kernel`,
    );
  }
}
