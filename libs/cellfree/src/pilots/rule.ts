import type { DropKey } from '../random/stream.js';

/** A drop with more users than pilots, and what a rule may know of it. */
export interface PilotContext {
  readonly key: DropKey;
  /** M×K, divided by the noise in watts. */
  readonly snrPerW: Float64Array;
  readonly users: number;
  readonly antennas: number;
  readonly pilotSymbols: number;
  readonly userPowerW: number;
  readonly apPowerW: number;
}

export interface PilotRule {
  /** Each user's pilot, from 0. */
  assign(context: PilotContext): Int32Array;
  /** The most users to expect on one pilot, in all but about one drop of a thousand. */
  mostSharing(users: number, pilotSymbols: number): number;
}
