import { log1p } from '../elementary.js';
import { mapped } from '../linear-algebra.js';
import type { PowerModel } from './power-model.js';

export interface Solved {
  readonly status: 'solved';
  /** The problem's own variables: one for each user, or one for each link. */
  readonly powers: Float64Array;
  /** EE in Mbit/J at the start and after each step. */
  readonly history: number[];
  /** The global optimum is proven to be at most 1 + this times ours. Null without a proof. */
  readonly optimalityGap: number | null;
}

export interface Failed {
  readonly status: 'failed';
  readonly reason: string;
}

export interface Infeasible {
  readonly status: 'infeasible';
}

export type Solution = Solved | Infeasible | Failed;

export const INFEASIBLE: Infeasible = { status: 'infeasible' };
export const STALLED: Failed = {
  status: 'failed',
  reason: 'the solver stalled before the optimum',
};

/** One point in one drop, with either kind of coefficients. */
export interface Problem {
  readonly model: PowerModel;
  readonly equalPowers: Float64Array;
  /** The QoS, as the least SINR of each user. */
  readonly sinrTargets: Float64Array;
  /** Each user's ln(1 + SINR). */
  nats(powers: Float64Array): Float64Array;
  radiatedW(powers: Float64Array): number;
  /** The share of each limit that the powers take. */
  loads(powers: Float64Array): Float64Array;
}

/** A problem whose powers can be put in the terms and words of the network. */
export interface ReportedProblem extends Problem {
  /** Each user's power coefficient, where it has just one. */
  eta?(powers: Float64Array): Float64Array;
  /** M×K, where the APs send. Otherwise the powers are the users' watts. */
  linkWatts?(powers: Float64Array): Float64Array;
  /** The first user whose rate at these powers is lost to rounding, or −1. */
  findSwamped(powers: Float64Array): number;
  /** Ends the sentence "the scheme gave …". */
  describe(powers: Float64Array, index: number): string;
  /** Ends the sentence "the scheme has …", for a limit whose load is above 1. */
  describeOverload(limit: number, load: number): string;
}

/** Takes the SINRs where they are already known. */
export function eeMbitPerJ(problem: Problem, powers: Float64Array, sinrs?: Float64Array): number {
  const nats = sinrs ? mapped(sinrs, log1p) : problem.nats(powers);
  return problem.model.eeMbitPerJ(problem.radiatedW(powers), nats);
}

/** The solution of a scheme that takes no steps. */
export function solvedBy(
  problem: Problem,
  powers: Float64Array,
  optimalityGap: number | null = null,
): Solved {
  return { status: 'solved', powers, history: [eeMbitPerJ(problem, powers)], optimalityGap };
}
