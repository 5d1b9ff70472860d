import { log10 } from '../../elementary.js';
import type { LayoutParameters } from '../../model.js';
import type { ShadowingName } from '../shadowing/index.js';

export interface Propagation {
  readonly defaults: {
    readonly pathLossDbAt1Km: number;
    readonly pathLossExponent: number;
    readonly shadowingDb: number;
    readonly shadowing: ShadowingName;
  };
  /** The gain of a link of this ground distance, given its draw of the shadowing. */
  gainDb(distanceKm: number, shadowDb: number, parameters: LayoutParameters): number;
}

/** −L − 10·n·log10(d), which every model builds on. */
export function powerLawDb(distanceKm: number, parameters: LayoutParameters): number {
  return -parameters.pathLossDbAt1Km - 10 * parameters.pathLossExponent * log10(distanceKm);
}
