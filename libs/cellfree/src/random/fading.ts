import { cosPi, log, sinPi } from '../elementary.js';
import { type DropKey, Stream } from './stream.js';

/** Realization r comes from lane r mod 16, whatever the width of the machine's vectors. */
export const LANES = 16;

/** The generator states of a drop's fading: word w of lane l is at `w * LANES + l`. */
export function fadingLanes(key: DropKey): Int32Array {
  const lanes = new Int32Array(4 * LANES);
  for (let lane = 0; lane < LANES; lane++) storeLane(lanes, lane, Stream.of(key, 'fading', lane));
  return lanes;
}

export function loadLane(lanes: Int32Array, lane: number): Stream {
  return new Stream([0, 1, 2, 3].map((word) => lanes[word * LANES + lane]));
}

export function storeLane(lanes: Int32Array, lane: number, { state }: Stream): void {
  state.forEach((value, word) => (lanes[word * LANES + lane] = value));
}

/**
 * CN(0, 1) by Box-Muller, from inputs that single precision holds exactly, so that every kernel
 * sees the same draw. The angle covers a quarter turn, and two spare bits choose the quarter.
 */
export function complexNormal(stream: Stream): [re: number, im: number] {
  const uniform = ((stream.word() >>> 9) + 0.5) / 0x80_0000;
  const word = stream.word();
  const radius = Math.sqrt(-log(uniform)) * (word & 2 ? -1 : 1);
  const halfTurns = ((word >> 8) + 0.5) / 0x80_0000 / 4;
  const along = radius * cosPi(halfTurns);
  const across = radius * sinPi(halfTurns);
  return word & 1 ? [across, along] : [along, across];
}
