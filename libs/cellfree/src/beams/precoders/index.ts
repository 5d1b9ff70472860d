import { conjugate } from './conjugate.js';
import { localMmse } from './l-mmse.js';
import { localPartialMmse } from './lp-mmse.js';
import { mmse } from './mmse.js';
import { partialMmse } from './p-mmse.js';
import { partialRzf } from './p-rzf.js';
import { zeroForcing } from './zero-forcing.js';
import { USER_PRECODERS } from '../user-beams.js';
import type { Precoder } from '../precoder.js';

export const PRECODERS = {
  'zero-forcing': zeroForcing,
  conjugate,
  mmse,
  'p-mmse': partialMmse,
  'p-rzf': partialRzf,
  'l-mmse': localMmse,
  'lp-mmse': localPartialMmse,
};

export type PrecoderName = keyof typeof PRECODERS;

/** A user's file is one more precoder, of the kind that `processing` names. */
export function findPrecoder(point: {
  readonly precoder: string;
  readonly processing?: keyof typeof USER_PRECODERS | null;
}): Precoder {
  return PRECODERS[point.precoder as PrecoderName] ?? USER_PRECODERS[point.processing ?? 'local'];
}
