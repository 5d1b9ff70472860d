import { powerLawDb, type Propagation } from './propagation.js';

export const costHata: Propagation = {
  defaults: {
    pathLossDbAt1Km: 136,
    pathLossExponent: 3.5,
    shadowingDb: 8,
    shadowing: 'independent',
  },
  gainDb: (distanceKm, shadowDb, parameters) => powerLawDb(distanceKm, parameters) + shadowDb,
};
