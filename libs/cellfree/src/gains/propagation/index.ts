import { costHata } from './cost-hata.js';
import { threeSlope } from './three-slope.js';
import { umi } from './umi.js';

export const PROPAGATIONS = { 'cost-hata': costHata, 'three-slope': threeSlope, umi };

export type PropagationName = keyof typeof PROPAGATIONS;
