import { exp, sinPi } from '../elementary.js';
import type { Position, Site } from '../model.js';
import { type PlacementParameters, placeNodes } from '../placement/rules.js';
import type { DropKey } from '../random/stream.js';
import type { FileName } from '../rule-name.js';
import { type PropagationName, PROPAGATIONS } from './propagation/index.js';
import type { PathLoss } from './propagation/propagation.js';
import { type ShadowingName, SHADOWINGS } from './shadowing/index.js';

export interface LayoutParameters extends PlacementParameters, PathLoss {
  readonly propagation: PropagationName | FileName;
  readonly shadowing: ShadowingName;
  readonly shadowingDb: number;
  /** `null` where the shadowing has no correlation. */
  readonly decorrelationM: number | null;
}

export interface Layout extends Required<Site> {
  /** M×K large-scale gains. */
  readonly gainsDb: Float64Array;
}

export const LEAST_DISTANCE_M = 1;

/** Of M×K gains that come without positions. */
export function layoutOfGains(gainsDb: Float64Array): Layout {
  return { gainsDb, apPositions: [], userPositions: [] };
}

/** Positions and gains by the built-in rules. */
export function drawLayout(key: DropKey, parameters: LayoutParameters, site?: Site): Layout {
  const positions = placeNodes(key, parameters, site);
  return { ...positions, gainsDb: drawGains(key, parameters, positions) };
}

/** M×K, in metres on the ground. Under `wrapAround` it is the shortest way on the torus. */
export function measureDistances(
  { apPositions, userPositions }: Required<Site>,
  { areaKm, wrapAround }: PlacementParameters,
): Float64Array {
  const aroundM = wrapAround ? areaKm * 1000 : Infinity;
  const users = userPositions.length;
  const metres = new Float64Array(apPositions.length * users);
  for (let m = 0; m < apPositions.length; m++) {
    const ap = apPositions[m];
    for (let k = 0; k < users; k++) {
      const across = Math.abs(ap[0] - userPositions[k][0]);
      const along = Math.abs(ap[1] - userPositions[k][1]);
      const x = Math.min(across, aroundM - across);
      const y = Math.min(along, aroundM - along);
      metres[m * users + k] = Math.max(Math.sqrt(x * x + y * y), LEAST_DISTANCE_M);
    }
  }
  return metres;
}

/** M×K, in dB. */
export function drawGains(
  key: DropKey,
  parameters: LayoutParameters,
  positions: Required<Site>,
): Float64Array {
  const { wrapAround, decorrelationM, shadowingDb } = parameters;
  const { apPositions, userPositions } = positions;
  const sideM = parameters.areaKm * 1000;
  // The shortest distance on a torus can make the covariance indefinite. The chord never does.
  const chord = (offset: number): number =>
    wrapAround ? (sideM / Math.PI) * sinPi(offset / sideM) : offset;
  const shadows = SHADOWINGS[parameters.shadowing].draw({
    key,
    apPositions,
    userPositions,
    correlation: (a, b) => exp((-Math.LN2 * distanceM(a, b, chord)) / (decorrelationM ?? 0)),
  });

  const propagation = PROPAGATIONS[parameters.propagation as PropagationName];
  const values = measureDistances(positions, parameters);
  for (let link = 0; link < values.length; link++)
    values[link] = propagation.gainDb(values[link] / 1000, shadowingDb * shadows[link], parameters);
  return values;
}

function distanceM(a: Position, b: Position, alongAxis: (offset: number) => number): number {
  const x = alongAxis(Math.abs(a[0] - b[0]));
  const y = alongAxis(Math.abs(a[1] - b[1]));
  return Math.sqrt(x * x + y * y);
}
