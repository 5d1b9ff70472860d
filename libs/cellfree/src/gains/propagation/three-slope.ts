import { log10 } from '../../elementary.js';
import { powerLawDb, type Propagation } from './propagation.js';

const FAR_KM = 0.05;
const NEAR_KM = 0.01;

/** Ngo et al., "Cell-Free Massive MIMO Versus Small Cells", 2017. */
export const threeSlope: Propagation = {
  defaults: {
    pathLossDbAt1Km: 140.7151,
    pathLossExponent: 3.5,
    shadowingDb: 8,
    shadowing: 'independent',
  },
  gainDb: (distanceKm, shadowDb, parameters) =>
    distanceKm > FAR_KM
      ? powerLawDb(distanceKm, parameters) + shadowDb
      : powerLawDb(FAR_KM, parameters) + 20 * log10(FAR_KM / Math.max(distanceKm, NEAR_KM)),
};
