import type { NetworkParameters } from '../beams/parameters.js';

/** The least rate in bit/s/Hz: one for all users, one for each, or what equal power gives. */
export type Qos = number | readonly number[] | 'equal-power' | 'equal-power-min';

/** The numbers that can change without new statistics. */
export interface PowerParameters {
  readonly apPowerW: number;
  readonly qos: Qos;
  readonly fractionalExponent: number;
  readonly fractionalKappa: number;
  readonly coherenceSymbols: number;
  readonly amplifierEfficiency: number;
  readonly apCircuitW: number;
  readonly staticW: number;
  readonly backhaulFixedW: number;
  readonly backhaulWPerGbps: number;
  readonly userCircuitW: number;
  readonly lsfd: 'optimal' | 'nearly-optimal' | 'none';
  readonly combinerPowers: 'full' | 'allocated';
}

/** A point without its scheme and solver: the problem, but not what is done with it. */
export interface Conditions extends NetworkParameters, PowerParameters {}
