import type { Layout, LayoutParameters } from './layout.js';
import { AP_HEIGHT_M } from './propagation/propagation.js';

/** For each of the M×K links: the cosine and sine of its azimuth, then those of its elevation. */
export function linkAngles(
  { apPositions, userPositions }: Layout,
  { areaKm, wrapAround }: LayoutParameters,
): Float64Array {
  if (apPositions.length === 0) throw new RangeError('the angles of links need positions');
  const sideM = areaKm * 1000;
  const shortest = (offset: number): number =>
    wrapAround ? offset - sideM * Math.round(offset / sideM) : offset;
  const angles = new Float64Array(4 * apPositions.length * userPositions.length);
  let at = 0;
  for (const ap of apPositions) {
    for (const user of userPositions) {
      const x = shortest(user[0] - ap[0]);
      const y = shortest(user[1] - ap[1]);
      const ground = Math.sqrt(x * x + y * y);
      const slant = Math.sqrt(ground * ground + AP_HEIGHT_M * AP_HEIGHT_M);
      angles[at++] = ground > 0 ? x / ground : 1;
      angles[at++] = ground > 0 ? y / ground : 0;
      angles[at++] = ground / slant;
      angles[at++] = AP_HEIGHT_M / slant;
    }
  }
  return angles;
}
