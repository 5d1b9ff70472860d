import { z } from 'zod';
import { show } from '@libs/common';

/** A query parameter that takes one of some words, the first by default. */
export function oneOf<const Word extends string>(
  words: readonly [Word, ...Word[]],
): z.ZodType<Word> {
  return z
    .enum(words, { error: ({ input }) => `must be one of ${words.join(', ')}, got ${show(input)}` })
    .default(words[0] as never);
}

export function wholeNumber(least: number, most: number, byDefault: number): z.ZodType<number> {
  const error = ({ input }: { input?: unknown }): string =>
    `must be a whole number from ${least} to ${most}, got ${show(input)}`;
  return z.coerce
    .number({ error })
    .int({ error })
    .min(least, { error })
    .max(most, { error })
    .default(byDefault);
}

/** A query parameter that is false unless it says `true`. */
export function yesOrNo(description: string): z.ZodType<boolean> {
  return z
    .stringbool({ error: ({ input }) => `must be true or false, got ${show(input)}` })
    .default(false)
    .describe(description);
}
