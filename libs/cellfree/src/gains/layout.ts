import { exp, sinPi } from '../elementary.js';
import type { Position, Site } from '../model.js';
import { type DropKey, Stream } from '../random/stream.js';
import { type PropagationName, PROPAGATIONS } from './propagation/index.js';
import type { PathLoss } from './propagation/propagation.js';
import { type ShadowingName, SHADOWINGS } from './shadowing/index.js';

export interface LayoutParameters extends PathLoss {
  readonly aps: number;
  readonly users: number;
  readonly areaKm: number;
  readonly wrapAround: boolean;
  readonly propagation: PropagationName;
  readonly shadowing: ShadowingName;
  readonly shadowingDb: number;
  /** `null` where the shadowing has no correlation. */
  readonly decorrelationM: number | null;
}

export interface Layout extends Required<Site> {
  /** M×K large-scale gains. */
  readonly gainsDb: Float64Array;
}

const LEAST_DISTANCE_M = 1;

/** Of M×K gains that come without positions. */
export function layoutOfGains(gainsDb: Float64Array): Layout {
  return { gainsDb, apPositions: [], userPositions: [] };
}

export function drawLayout(key: DropKey, parameters: LayoutParameters, site: Site = {}): Layout {
  const { aps, users, wrapAround, decorrelationM } = parameters;
  const sideM = parameters.areaKm * 1000;
  const apPositions = site.apPositions ?? scatter(aps, sideM, Stream.of(key, 'apPosition', 0));
  const userPositions =
    site.userPositions ?? scatter(users, sideM, Stream.of(key, 'userPosition', 0));

  const shortest = (offset: number): number =>
    wrapAround ? Math.min(offset, sideM - offset) : offset;
  // The shortest distance on a torus can make the covariance indefinite. The chord never does.
  const chord = (offset: number): number =>
    wrapAround ? (sideM / Math.PI) * sinPi(offset / sideM) : offset;
  const shadows = SHADOWINGS[parameters.shadowing].draw({
    key,
    apPositions,
    userPositions,
    correlation: (a, b) => exp((-Math.LN2 * distanceM(a, b, chord)) / (decorrelationM ?? 0)),
  });

  const propagation = PROPAGATIONS[parameters.propagation];
  const gainsDb = new Float64Array(aps * users);
  for (let m = 0, link = 0; m < aps; m++) {
    for (let k = 0; k < users; k++, link++) {
      const metres = Math.max(
        distanceM(apPositions[m], userPositions[k], shortest),
        LEAST_DISTANCE_M,
      );
      gainsDb[link] = propagation.gainDb(
        metres / 1000,
        parameters.shadowingDb * shadows[link],
        parameters,
      );
    }
  }
  return { apPositions, userPositions, gainsDb };
}

/** Node i takes the i-th pair of the stream, so a larger network contains every smaller one. */
function scatter(count: number, sideM: number, stream: Stream): Position[] {
  return Array.from({ length: count }, () => [sideM * stream.uniform(), sideM * stream.uniform()]);
}

function distanceM(a: Position, b: Position, alongAxis: (offset: number) => number): number {
  const x = alongAxis(Math.abs(a[0] - b[0]));
  const y = alongAxis(Math.abs(a[1] - b[1]));
  return Math.sqrt(x * x + y * y);
}
