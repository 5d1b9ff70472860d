import { AP_HEIGHT_M, powerLawDb, type Propagation } from './propagation.js';

const AP_HEIGHT_KM = AP_HEIGHT_M / 1000;

/** 3GPP urban microcell, as Björnson and Sanguinetti (2020) use it. */
export const umi: Propagation = {
  defaults: {
    pathLossDbAt1Km: 140.6,
    pathLossExponent: 3.67,
    shadowingDb: 4,
    shadowing: 'user-correlated',
  },
  gainDb: (distanceKm, shadowDb, parameters) =>
    powerLawDb(Math.sqrt(distanceKm * distanceKm + AP_HEIGHT_KM * AP_HEIGHT_KM), parameters) +
    shadowDb,
};
