import type { NetworkParameters } from './parameters.js';
import { findPrecoder } from './precoders/index.js';

export const isUplink = ({ link }: NetworkParameters): boolean => link === 'uplink';

/** Whether a scheme chooses a power for each link. On the uplink, a user has just one. */
export function isPerLink(point: NetworkParameters): boolean {
  return point.coefficients === 'per-link' && !isUplink(point);
}

/** Whether each AP combines alone, and the centre adds their outputs with weights. */
export function hasLocalCombiners(point: NetworkParameters): boolean {
  return isUplink(point) && findPrecoder(point).perLink !== undefined;
}

/** Those weights need the moments of each link. */
export function needsLinkMoments(point: NetworkParameters): boolean {
  return isPerLink(point) || hasLocalCombiners(point);
}

/** The power of each user in the formula of a beam, before any scheme has chosen one. */
export function findBeamPowerW(point: NetworkParameters): number {
  return isUplink(point) ? point.uplinkPowerW : point.userPowerW;
}

/** Whether the point has the statistics that it would have on the downlink. */
export function hasDownlinkStatistics(point: NetworkParameters): boolean {
  const hasSameBeams =
    findBeamPowerW(point) === point.userPowerW || !findPrecoder(point).isRegularised;
  return hasSameBeams && needsLinkMoments(point) === (point.coefficients === 'per-link');
}
