import { conjugate } from './conjugate.js';
import { localMmse } from './l-mmse.js';
import { localPartialMmse } from './lp-mmse.js';
import { mmse } from './mmse.js';
import { partialMmse } from './p-mmse.js';
import { partialRzf } from './p-rzf.js';
import { zeroForcing } from './zero-forcing.js';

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
