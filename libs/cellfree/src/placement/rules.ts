import type { Position, Site } from '../model.js';
import { type DropKey, Stream } from '../random/stream.js';
import type { FileName } from '../rule-name.js';

export interface PlacementParameters {
  readonly aps: number;
  readonly users: number;
  readonly areaKm: number;
  readonly wrapAround: boolean;
  readonly placement: PlacementName | FileName;
}

/** Where the APs stand in a square of this side. */
type Placement = (aps: number, sideM: number, key: DropKey) => Position[];

/** Node i takes the i-th pair of the stream, so a larger network contains every smaller one. */
function scatter(count: number, sideM: number, stream: Stream): Position[] {
  return Array.from({ length: count }, () => [sideM * stream.uniform(), sideM * stream.uniform()]);
}

const uniform: Placement = (aps, sideM, key) =>
  scatter(aps, sideM, Stream.of(key, 'apPosition', 0));

/** At the centres of equal squares, row by row. */
const grid: Placement = (aps, sideM) => {
  const perRow = Math.sqrt(aps);
  const centre = (index: number): number => ((index + 0.5) * sideM) / perRow;
  return Array.from({ length: aps }, (_, m) => [
    centre(m % perRow),
    centre(Math.floor(m / perRow)),
  ]);
};

export const PLACEMENTS = { uniform, grid };

export type PlacementName = keyof typeof PLACEMENTS;

/** By a built-in rule, where the site does not give them. Users are uniform under every rule. */
export function placeNodes(
  key: DropKey,
  { aps, users, areaKm, placement }: PlacementParameters,
  site: Site = {},
): Required<Site> {
  const sideM = areaKm * 1000;
  return {
    apPositions: site.apPositions ?? PLACEMENTS[placement as PlacementName](aps, sideM, key),
    userPositions: site.userPositions ?? scatter(users, sideM, Stream.of(key, 'userPosition', 0)),
  };
}
