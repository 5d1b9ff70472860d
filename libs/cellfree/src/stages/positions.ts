import { measureDistances } from '../gains/layout.js';
import { toRows } from '../linear-algebra.js';
import type { Position, Site } from '../model.js';
import { placeNodes, PLACEMENTS } from '../placement/rules.js';
import { DropFault } from './drop.js';
import { readReal } from './read-reply.js';
import type { Stage, Step } from './stage.js';

const FARTHEST_M = 1e8;

function checkPlaces(node: string, positions: readonly Position[], { point }: Step): void {
  const [least, most] = point.wrapAround ? [0, point.areaKm * 1000] : [-FARTHEST_M, FARTHEST_M];
  const bad = positions.findIndex(
    ([x, y]) => !(x >= least && x <= most && y >= least && y <= most),
  );
  if (bad < 0) return;
  const why = point.wrapAround
    ? ', as wrapAround needs; set areaKm, or set wrapAround to false'
    : '';
  throw new DropFault(
    `${node} ${bad} is at (${positions[bad].join(', ')}), and must be from ${least} to ${most} m in x and y${why}`,
  );
}

/** Gains that come from the user have no positions. */
const flatten = (positions: readonly Position[]): Float64Array | null =>
  positions.length > 0 ? Float64Array.from(positions.flat()) : null;

export const positions: Stage<Required<Site>> = {
  parameter: 'placement',
  rules: Object.keys(PLACEMENTS),
  reads: 'placement',
  shows: 'placement',
  purpose: 'Places the APs and the users.',
  returns: {
    form: 'pair',
    meaning: 'Two arrays of x and y in metres: M×2 for the APs, and K×2 for the users.',
  },
  gives: {
    apPositions: {
      meaning: 'x and y of each AP, in metres.',
      shape: ['M', 2],
      of: ({ drop }) => flatten(drop.layout.apPositions),
    },
    userPositions: {
      meaning: 'x and y of each user, in metres.',
      shape: ['K', 2],
      of: ({ drop }) => flatten(drop.layout.userPositions),
    },
    distancesM: {
      meaning: 'Metres on the ground, at least 1. They follow wrapAround.',
      shape: ['M', 'K'],
      isLarge: true,
      of: ({ drop: { layout }, point }) =>
        layout.apPositions.length > 0 ? measureDistances(layout, point) : null,
    },
  },
  builtIn: ({ drop, point, site }) => placeNodes(drop.key, point, site),
  fromFile({ point, site }, ask) {
    const reply = ask();
    const read = (index: number, rows: number, words: string): Position[] =>
      toRows(readReal(reply, { shape: [rows, 2], words }, reply.arrays?.at(index)), 2).map(
        ([x, y]) => [x, y],
      );
    const apPositions = read(0, point.aps, 'positions of APs first');
    const userPositions = read(1, point.users, 'positions of users second');
    if (
      [...apPositions, ...userPositions].flat().every((metres) => Math.abs(metres) <= point.areaKm)
    )
      reply.warn?.(
        'all positions are in the first thousandth of the area; give metres, and not km',
      );
    return {
      apPositions: site?.apPositions ?? apPositions,
      userPositions: site?.userPositions ?? userPositions,
    };
  },
  accept(site, step) {
    checkPlaces('AP', site.apPositions, step);
    checkPlaces('user', site.userPositions, step);
    return { layout: { ...step.drop.layout, ...site } };
  },
};
