import { equalPower } from './equal-power.js';
import { fractional } from './fractional.js';
import { maxEe } from './max-ee.js';
import { maxMin } from './max-min.js';
import { maxSumRate } from './max-sum-rate.js';

export const SCHEMES = {
  'equal-power': equalPower,
  'max-ee': maxEe,
  'max-min': maxMin,
  'max-sum-rate': maxSumRate,
  fractional,
};

export type SchemeName = keyof typeof SCHEMES;
