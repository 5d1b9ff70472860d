import type { Position, Site } from '../../model.js';
import type { DropKey } from '../../random/stream.js';

export interface ShadowingContext extends Required<Site> {
  readonly key: DropKey;
  readonly correlation: (a: Position, b: Position) => number;
}

export interface Shadowing {
  readonly defaultDecorrelationM: number | null;
  /** A guess at the time of a draw, besides what each link costs. */
  seconds(aps: number, users: number): number;
  /** M×K standard normal values. */
  draw(context: ShadowingContext): Float64Array;
}
