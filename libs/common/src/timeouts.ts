import { InputError } from './input-error.js';

/**
 * A time after which a silent process or link is taken for dead, or a period that must fit into one.
 * Tests set CELLFREE_TIMEOUT_SCALE below 1, so that they need not wait these out.
 */
export function scaleTimeout(ms: number): number {
  const text = process.env.CELLFREE_TIMEOUT_SCALE || '1';
  const scale = Number(text);
  if (!(scale >= 0.01 && scale <= 100))
    throw new InputError(`CELLFREE_TIMEOUT_SCALE must be a number from 0.01 to 100, got ${text}`);
  return Math.round(ms * scale);
}
