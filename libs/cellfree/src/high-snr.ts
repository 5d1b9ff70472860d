import { findPrecoder } from './beams/precoders/index.js';
import { isCorrelated } from './estimates/covariances.js';
import { LEAST_DISTANCE_M } from './gains/layout.js';
import { PROPAGATIONS } from './gains/propagation/index.js';
import { fromDb, noiseW } from './model.js';
import type { Point } from './power-control/index.js';
import { isFileName } from './rule-name.js';

/** Below this SNR, rounding changes no rate. */
const SAFE_SNR_DB = 120;
const SHADOWING_DEVIATIONS = 3;

/**
 * Whether a downlink drop of this point could have an SNR at which its precoder runs out of
 * precision. Release 0.2 did not check its drops for that, so only the point can tell.
 */
export function mayLosePrecision(point: Point): boolean {
  const { isSampled, roundingShare } = findPrecoder(point);
  const isProne =
    roundingShare !== undefined || (isSampled && isCorrelated(point) && point.csi === 'imperfect');
  if (!isProne || isFileName(point.propagation)) return false;
  const nearestDb = PROPAGATIONS[point.propagation].gainDb(LEAST_DISTANCE_M / 1000, 0, point);
  const highestDb = nearestDb + SHADOWING_DEVIATIONS * point.shadowingDb;
  return point.antennas * point.apPowerW * fromDb(highestDb - SAFE_SNR_DB) > noiseW(point);
}
