import { z } from 'zod';
import { InputError, LIMITS, show } from '@libs/common';
import {
  type KeptDrops,
  type Ledger,
  pointsWithKey,
  type SummedName,
  type Sweep,
  union,
} from '@libs/sweep';

const whole = z.int().min(0);
const drop = whole.max(LIMITS.drops);
/** An exact sum of doubles has at most about 40 parts. */
const sum = z.array(z.number()).max(64);
const mean = z.string().regex(/^[A-Za-z][\w.]{0,63}$/) as z.ZodType<SummedName, string>;

const LEDGER = z
  .object({
    key: z.string(),
    done: z.array(z.object({ from: drop, to: drop })),
    summary: z.object({
      origin: whole.optional(),
      drops: drop,
      infeasible: drop,
      failed: drop,
      qosMet: drop,
      qosUnknown: drop.optional(),
      sums: z.record(
        mean,
        z.union([z.tuple([sum, sum, drop]), z.tuple([sum, sum]), z.tuple([sum])]),
      ),
      code: z
        .object({
          reads: z.record(z.string(), z.string()).optional(),
          versions: z.array(z.string()),
          options: z.array(z.string()),
          firstSuccess: drop.optional(),
        })
        .optional(),
      warnings: z.array(z.string()).optional(),
      gap: z.number().optional(),
      rates: z
        .array(whole)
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
  drops: z
    .array(
      z.tuple(
        [z.enum(['solved', 'infeasible', 'failed'])],
        z.union([z.number().nullable(), z.record(mean, z.number())]),
      ),
    )
    .min(1),
});

const LINES = z.array(z.strictObject({ ledger: LEDGER.optional(), kept: KEPT.optional() }));

/** Lines of a journal from outside, as a JSON list. Each must be of a point of this sweep. */
export function checkedLines(text: string, sweep: Sweep): { ledgers: Ledger[]; kept: KeptDrops[] } {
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
      `the body is no list of journal lines, at ${show(path.join('.'))}: ${message}`,
    );
  }
  const [ledgers, kept] = [
    lines.flatMap(({ ledger }) => ledger ?? []),
    lines.flatMap((line) => line.kept ?? []),
  ];
  const foreign = [...ledgers, ...kept].find(({ key }) => pointsWithKey(sweep, key).length === 0);
  if (foreign) {
    throw new InputError(
      `the sweep has no point with the key ${show(foreign.key)}; it has other parameters, or another seed or kernel`,
    );
  }
  return { ledgers, kept };
}
