import { costHata } from './cost-hata.js';
import type { Propagation } from './propagation.js';
import { threeSlope } from './three-slope.js';
import { umi } from './umi.js';

export const PROPAGATIONS = { 'cost-hata': costHata, 'three-slope': threeSlope, umi };

export type PropagationName = keyof typeof PROPAGATIONS;

/** A user's file sees the values of the first model, where the sweep gives none. */
export function propagationDefaults(name: string): Propagation['defaults'] {
  return (PROPAGATIONS[name as PropagationName] ?? costHata).defaults;
}
