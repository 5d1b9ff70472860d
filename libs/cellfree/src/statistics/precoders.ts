import { conjugate } from './conjugate.js';
import { zeroForcing } from './zero-forcing.js';

export const PRECODERS = { 'zero-forcing': zeroForcing, conjugate };

export type PrecoderName = keyof typeof PRECODERS;
