import type { Solved, UserMeasureName } from '@libs/cellfree';
import { both } from '../base/records.js';

export interface Mean {
  readonly label: string;
  readonly unit?: string;
  readonly description: string;
  /** The column of its standard error. */
  readonly stdError: string;
  /** Nothing where the drop has no such value. */
  readonly of: (drop: Solved) => number | undefined;
  /** An infeasible drop counts as 0. Otherwise the mean is over the drops that have an allocation. */
  readonly countsInfeasible?: boolean;
}

const means = {
  eeMbitPerJ: {
    label: 'Energy efficiency',
    unit: 'Mbit/J',
    description: 'Mean EE of the drops that have an allocation.',
    stdError: 'eeStdError',
    of: (drop) => drop.eeMbitPerJ,
  },
  eeWithOutageMbitPerJ: {
    label: 'EE with outage',
    unit: 'Mbit/J',
    description: 'Mean EE of all drops, counting 0 where the QoS is not met, under any scheme.',
    stdError: 'eeWithOutageStdError',
    of: (drop) => both(drop.eeMbitPerJ, drop.qosMet, (ee, isMet) => (isMet ? ee : 0)),
    countsInfeasible: true,
  },
  eeGainMbitPerJ: {
    label: 'EE gain over equal power',
    unit: 'Mbit/J',
    description:
      'Mean of EE less that of equal power on the same drop, over the drops that have an allocation.',
    stdError: 'eeGainStdError',
    of: (drop) => both(drop.eeMbitPerJ, drop.equalPowerEeMbitPerJ, (ee, equal) => ee - equal),
  },
  sumRate: {
    label: 'Sum rate',
    unit: 'bit/s/Hz',
    description: 'Mean sum of the user rates, in bit/s/Hz, over the drops that have an allocation.',
    stdError: 'sumRateStdError',
    of: (drop) => drop.sumRate,
  },
  minRate: {
    label: 'Lowest user rate',
    unit: 'bit/s/Hz',
    description: 'Mean of the lowest user rate, likewise.',
    stdError: 'minRateStdError',
    of: (drop) => drop.minRate,
  },
  totalPowerW: {
    label: 'Total power',
    unit: 'W',
    description: 'Mean power drawn, likewise.',
    stdError: 'totalPowerStdError',
    of: (drop) => drop.totalPowerW,
  },
  radiatedPowerW: {
    label: 'Radiated power',
    unit: 'W',
    description: 'Mean power radiated by all APs, likewise.',
    stdError: 'radiatedPowerStdError',
    of: (drop) => drop.radiatedPowerW,
  },
  iterations: {
    label: 'Solver steps',
    description: 'Mean number of solver steps, likewise.',
    stdError: 'iterationsStdError',
    of: (drop) => drop.iterations,
  },
} as const satisfies Record<string, Mean>;

export type MeanName = keyof typeof means;
export type StdErrorName = (typeof means)[MeanName]['stdError'];

/** Each gives two columns, its sums in a summary, a band in figures and a choice of `precisionOf`. */
export const MEANS: Readonly<Record<MeanName, Mean & { readonly stdError: StdErrorName }>> = means;
export const MEAN_NAMES = Object.keys(MEANS) as MeanName[];

/** All that a summary may have sums of. */
export type SummedName = MeanName | UserMeasureName | 'meanAwakeAps';

export function isMean(name: string): name is MeanName {
  return Object.hasOwn(MEANS, name);
}

export function isUserMeasure(name: string): name is UserMeasureName {
  return name.startsWith('measures.');
}

export function countsInfeasible(name: SummedName): boolean {
  return isMean(name) && MEANS[name].countsInfeasible === true;
}
