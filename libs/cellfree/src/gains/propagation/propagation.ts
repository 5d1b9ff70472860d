import { log10 } from '../../elementary.js';
import type { ShadowingName } from '../shadowing/index.js';

/** Above the users. It sets the elevation of a link under every model. */
export const AP_HEIGHT_M = 10;

export interface PathLoss {
  readonly pathLossDbAt1Km: number;
  readonly pathLossExponent: number;
}

export interface Propagation {
  readonly defaults: PathLoss & {
    readonly shadowingDb: number;
    readonly shadowing: ShadowingName;
  };
  /** The gain of a link of this ground distance, given its draw of the shadowing. */
  gainDb(distanceKm: number, shadowDb: number, parameters: PathLoss): number;
}

/** −L − 10·n·log10(d), which every model builds on. */
export function powerLawDb(distanceKm: number, parameters: PathLoss): number {
  return -parameters.pathLossDbAt1Km - 10 * parameters.pathLossExponent * log10(distanceKm);
}
