import type { Allocation, Outcome } from '../power-control/index.js';

/** A drop with values. Those that a user's whole model does not give are absent. */
export type Solved = Pick<Allocation, 'status'> & Partial<Allocation>;

/** What a drop comes to at one point. */
export type DropOutcome = (Solved | Exclude<Outcome, Allocation>) & {
  /** Values that only some drops have, by the names of their columns. */
  readonly measures?: Readonly<Record<string, number>>;
};
