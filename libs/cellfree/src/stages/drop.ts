import type { Sampler } from '../beams/statistics.js';
import type { Layout } from '../gains/layout.js';
import type { Association, DropStatistics } from '../model.js';
import type { Point } from '../power-control/index.js';
import type { DropKey } from '../random/stream.js';
import type { NamedArray } from './arrays.js';
import type { DropOutcome } from './drop-outcome.js';

/**
 * All that the stages so far have found of one drop. What is still to come is empty or absent.
 * `network`, `association` and `statistics` have rows for only the APs that are awake.
 */
export interface Drop {
  readonly key: DropKey;
  /** With gains that come from the user, it has no positions. */
  readonly layout: Layout;
  /** M: 1 for an AP that is awake. */
  readonly awake: Uint8Array;
  readonly network: Layout;
  /** As they were chosen. Those of `association` are below K, as the kernels need. */
  readonly pilots: Int32Array;
  readonly association: Association;
  /** What a user's whole model returned. */
  readonly simulated?: readonly NamedArray[] | null;
  readonly statistics?: DropStatistics;
  /** Gives the statistics of the same draws, with beams for other powers. */
  readonly sample?: Sampler;
  /** Once it has failed, no further stage runs. */
  readonly outcome?: DropOutcome;
  /** What the user's functions hand to later stages. */
  readonly kept: readonly NamedArray[];
  readonly measures?: DropOutcome['measures'];
  /** Of the user's code, without failing the drop. */
  readonly warnings: readonly string[];
}

const NO_LAYOUT = { gainsDb: new Float64Array(), apPositions: [], userPositions: [] };
const NO_ASSOCIATION = {
  gain: new Float64Array(),
  pilots: new Int32Array(),
  serves: new Uint8Array(),
};

export function blankDrop(key: DropKey): Drop {
  return {
    key,
    layout: NO_LAYOUT,
    awake: NO_ASSOCIATION.serves,
    network: NO_LAYOUT,
    pilots: NO_ASSOCIATION.pilots,
    association: NO_ASSOCIATION,
    simulated: undefined,
    statistics: undefined,
    sample: undefined,
    outcome: undefined,
    kept: [],
    measures: undefined,
    warnings: [],
  };
}

/** The point as our rules see it: without the sleeping APs, whose watts join the static ones. */
export function awakePoint({ network }: Drop, point: Point): Point {
  const aps = network.gainsDb.length / point.users;
  if (aps === point.aps) return point;
  return { ...point, aps, staticW: point.staticW + (point.aps - aps) * point.apSleepW };
}

/** This drop cannot go on. It is counted as failed, and the others are not affected. */
export class DropFault extends Error {
  constructor(
    message: string,
    /** The message is final, and names the user's file itself. */
    readonly isPlaced = false,
  ) {
    super(message);
  }
}
