import { isPrecise } from './stopping.js';
import type { Goal } from '../spec/spec.js';
import { eeInterval, meanOf, stdErrorOf } from './estimate.js';
import { solvedDrops, type Summary } from './summary.js';

/** What a point's drops come to. A value that does not exist is null. */
export interface Measures {
  readonly drops: number;
  readonly infeasible: number;
  readonly failed: number;
  readonly qosMet: number | null;
  readonly eeMbitPerJ: number | null;
  readonly eeStdError: number | null;
  readonly eeCi95Low: number | null;
  readonly eeCi95High: number | null;
  readonly eeWithOutageMbitPerJ: number | null;
  readonly eeWithOutageStdError: number | null;
  readonly eeGainMbitPerJ: number | null;
  readonly eeGainStdError: number | null;
  readonly precisionMet: boolean | null;
  readonly sumRate: number | null;
  readonly minRate: number | null;
  readonly totalPowerW: number | null;
  readonly radiatedPowerW: number | null;
  readonly iterations: number | null;
}

export type MeasureName = keyof Measures;

export interface MeasureDeclaration {
  readonly description: string;
  /** The axis label, for a measure that can be plotted. */
  readonly label?: string;
  readonly stdError?: MeasureName;
  /** It is a mean over only the drops that have an allocation. */
  readonly overSolved?: boolean;
}

export const MEASURES: Readonly<Record<MeasureName, MeasureDeclaration>> = {
  drops: { label: 'Drops', description: 'Drops finished.' },
  infeasible: {
    label: 'Infeasible drops',
    description: 'Drops in which no allocation meets the QoS; 0 for a scheme that ignores it.',
  },
  failed: {
    label: 'Failed drops',
    description: 'Drops in which the numerics gave up. They enter no mean or share.',
  },
  qosMet: {
    label: 'Share of drops that meet the QoS',
    description: 'Share of drops in which every user got its QoS, to within 1e-6 bit/s/Hz.',
  },
  eeMbitPerJ: {
    label: 'Energy efficiency (Mbit/J)',
    stdError: 'eeStdError',
    overSolved: true,
    description: 'Mean EE of the drops that have an allocation.',
  },
  eeStdError: { description: 'Its standard error.' },
  eeCi95Low: { description: "Lower end of its 95% interval, by Student's t." },
  eeCi95High: { description: 'Upper end of that interval.' },
  eeWithOutageMbitPerJ: {
    label: 'EE with outage (Mbit/J)',
    stdError: 'eeWithOutageStdError',
    description: 'Mean EE of all drops, counting 0 where the QoS is not met, under any scheme.',
  },
  eeWithOutageStdError: { description: 'Its standard error.' },
  eeGainMbitPerJ: {
    label: 'EE gain over equal power (Mbit/J)',
    stdError: 'eeGainStdError',
    overSolved: true,
    description:
      'Mean of EE less that of equal power on the same drop, over the drops that have an allocation.',
  },
  eeGainStdError: { description: 'Its standard error.' },
  precisionMet: { description: 'With precision: whether it was reached.' },
  sumRate: {
    label: 'Sum rate (bit/s/Hz)',
    overSolved: true,
    description: 'Mean sum of the user rates, in bit/s/Hz, over the drops that have an allocation.',
  },
  minRate: {
    label: 'Lowest user rate (bit/s/Hz)',
    overSolved: true,
    description: 'Mean of the lowest user rate, likewise.',
  },
  totalPowerW: {
    label: 'Total power (W)',
    overSolved: true,
    description: 'Mean power drawn, likewise.',
  },
  radiatedPowerW: {
    label: 'Radiated power (W)',
    overSolved: true,
    description: 'Mean power radiated by all APs, likewise.',
  },
  iterations: {
    label: 'Solver steps',
    overSolved: true,
    description: 'Mean number of solver steps, likewise.',
  },
};

export const MEASURE_NAMES = Object.keys(MEASURES) as MeasureName[];

export function measuresOf(summary: Summary, { precision }: Goal): Measures {
  const { drops, infeasible, failed, sums } = summary;
  const solved = solvedDrops(summary);
  const counted = drops - failed;
  const interval = eeInterval(summary);
  return {
    drops,
    infeasible,
    failed,
    qosMet: counted > 0 ? summary.qosMet / counted : null,
    eeMbitPerJ: meanOf(sums.ee, solved),
    eeStdError: stdErrorOf(summary, 'ee', solved),
    eeCi95Low: interval ? interval.mean - interval.halfWidth : null,
    eeCi95High: interval ? interval.mean + interval.halfWidth : null,
    eeWithOutageMbitPerJ: meanOf(sums.eeWithOutage, counted),
    eeWithOutageStdError: stdErrorOf(summary, 'eeWithOutage', counted),
    eeGainMbitPerJ: meanOf(sums.eeGain, solved),
    eeGainStdError: stdErrorOf(summary, 'eeGain', solved),
    precisionMet: precision === undefined ? null : isPrecise(summary, precision),
    sumRate: meanOf(sums.sumRate, solved),
    minRate: meanOf(sums.minRate, solved),
    totalPowerW: meanOf(sums.totalPowerW, solved),
    radiatedPowerW: meanOf(sums.radiatedPowerW, solved),
    iterations: meanOf(sums.iterations, solved),
  };
}
