import type { Point, UserMeasureName } from '@libs/cellfree';
import {
  isUserMeasure,
  MEAN_NAMES,
  type MeanName,
  MEANS,
  type StdErrorName,
  type SummedName,
} from '../keys/means.js';
import type { Spec } from '../spec/spec.js';
import { estimateInterval, estimateMean, estimateStdError } from './estimate.js';
import { findQuantiles } from './histogram.js';
import { isPrecise } from './stopping.js';
import { solvedDrops, type Summary } from './summary.js';

/** What a point's drops come to. A value that does not exist is null. */
export interface Measures extends Readonly<Record<MeanName | StdErrorName, number | null>> {
  readonly drops: number;
  readonly infeasible: number;
  readonly failed: number;
  readonly qosMet: number | null;
  readonly eeCi95Low: number | null;
  readonly eeCi95High: number | null;
  readonly precisionMet: boolean | null;
  readonly rate95Likely: number | null;
  readonly rateMedian: number | null;
  readonly optimalityGap: number | null;
  readonly meanAwakeAps?: number | null;
  /** The user's own, and their standard errors. */
  readonly [name: UserMeasureName]: number | null;
}

export type MeasureName = keyof Measures;

export interface MeasureDeclaration {
  readonly description: string;
  /** The axis label, with its unit, for a measure that can be plotted. */
  readonly label?: string;
  readonly unit?: string;
  readonly stdError?: MeasureName;
  /** It is a mean over only the drops that have an allocation. */
  readonly overSolved?: boolean;
  /** Whether a sweep has this column; by default, always. */
  readonly isWanted?: (spec: Pick<Spec, 'sleep'>) => boolean;
}

export interface Measure extends MeasureDeclaration {
  readonly of: (summary: Summary, spec: Spec, point: Point) => Measures[MeasureName];
}

function labelled(label: string, unit?: string): Pick<Measure, 'label' | 'unit'> {
  return { label: unit ? `${label} (${unit})` : label, unit };
}

function mean(name: MeanName): Measure {
  const { label, unit, description, stdError, countsInfeasible } = MEANS[name];
  return {
    ...labelled(label, unit),
    description,
    stdError,
    overSolved: !countsInfeasible,
    of: (summary) => estimateMean(summary, name),
  };
}

function stdError(name: SummedName): Measure {
  return {
    description: `Standard error of ${name}.`,
    of: (summary) => estimateStdError(summary, name),
  };
}

function endOfEeInterval(summary: Summary, side: number): number | null {
  const interval = estimateInterval(summary, 'eeMbitPerJ');
  return interval ? interval.mean + side * interval.halfWidth : null;
}

/** The rate that `twentieths` in 20 users do not exceed. */
function rateAt({ rates }: Summary, twentieths: number): number | null {
  return (rates && findQuantiles(rates, 20)?.[twentieths]) ?? null;
}

/** Released columns keep their order, so it is spelled out. */
const ORDERED = {
  drops: { label: 'Drops', description: 'Drops finished.', of: ({ drops }) => drops },
  infeasible: {
    label: 'Infeasible drops',
    description: 'Drops in which no allocation meets the QoS; 0 for a scheme that ignores it.',
    of: ({ infeasible }) => infeasible,
  },
  failed: {
    label: 'Failed drops',
    description: 'Drops in which the numerics gave up. They enter no mean or share.',
    of: ({ failed }) => failed,
  },
  qosMet: {
    label: 'Share of drops that meet the QoS',
    description: 'Share of drops in which every user got its QoS, to within 1e-6 bit/s/Hz.',
    of: ({ drops, failed, qosMet, qosUnknown = 0 }) =>
      drops > failed + qosUnknown ? qosMet / (drops - failed - qosUnknown) : null,
  },
  eeMbitPerJ: mean('eeMbitPerJ'),
  eeStdError: stdError('eeMbitPerJ'),
  eeCi95Low: {
    description: "Lower end of its 95% interval, by Student's t.",
    of: (summary) => endOfEeInterval(summary, -1),
  },
  eeCi95High: {
    description: 'Upper end of that interval.',
    of: (summary) => endOfEeInterval(summary, 1),
  },
  eeWithOutageMbitPerJ: mean('eeWithOutageMbitPerJ'),
  eeWithOutageStdError: stdError('eeWithOutageMbitPerJ'),
  eeGainMbitPerJ: mean('eeGainMbitPerJ'),
  eeGainStdError: stdError('eeGainMbitPerJ'),
  precisionMet: {
    description: 'With precision: whether it was reached.',
    of: (summary, goal) => (goal.precision === undefined ? null : isPrecise(summary, goal)),
  },
  sumRate: mean('sumRate'),
  minRate: mean('minRate'),
  totalPowerW: mean('totalPowerW'),
  radiatedPowerW: mean('radiatedPowerW'),
  iterations: mean('iterations'),
  sumRateStdError: stdError('sumRate'),
  minRateStdError: stdError('minRate'),
  totalPowerStdError: stdError('totalPowerW'),
  radiatedPowerStdError: stdError('radiatedPowerW'),
  rate95Likely: {
    ...labelled('95%-likely user rate', 'bit/s/Hz'),
    description:
      'With rateCdf: the rate that 95% of all users of all drops exceed, to 0.1%. Users of an infeasible drop count as 0.',
    of: (summary) => rateAt(summary, 1),
  },
  rateMedian: {
    ...labelled('Median user rate', 'bit/s/Hz'),
    description: 'With rateCdf: the median of those rates.',
    of: (summary) => rateAt(summary, 10),
  },
  optimalityGap: {
    label: 'Optimality gap',
    description:
      'In every drop, the global optimum is proven to be at most 1 + this times ours. Empty where any drop has no proof.',
    of: (summary) =>
      summary.failed === 0 && solvedDrops(summary) > 0 ? (summary.gap ?? null) : null,
  },
} satisfies Record<string, Measure>;

/** They follow all others, in the sweeps that call for them. */
const OPTIONAL: Record<string, Measure> = {
  meanAwakeAps: {
    label: 'Awake APs',
    description:
      'With sleep: the mean number of APs that are awake, over all drops that did not fail.',
    isWanted: ({ sleep = [] }) => sleep.some((rule) => rule !== 'none'),
    of: (summary, _, { sleep, aps }) =>
      sleep === 'none' ? aps : estimateMean(summary, 'meanAwakeAps'),
  },
};

/** A mean that has no place above gets its columns at the end. */
const OF_MEANS = Object.fromEntries(
  MEAN_NAMES.flatMap((name) => [
    [name, mean(name)],
    [MEANS[name].stdError, stdError(name)],
  ]),
) as Record<MeanName | StdErrorName, Measure>;

const COLUMNS: Readonly<Record<string, Measure>> = { ...ORDERED, ...OF_MEANS, ...OPTIONAL };

/** Our own columns. */
export const MEASURES: Readonly<Record<string, MeasureDeclaration>> = COLUMNS;

const STD_ERROR = 'StdError';

function userMeasure(name: UserMeasureName): Measure {
  if (name.endsWith(STD_ERROR))
    return stdError(name.slice(0, -STD_ERROR.length) as UserMeasureName);
  return {
    label: name.slice(name.indexOf('.') + 1),
    description: 'Mean of a measure of your own, over the drops that have it.',
    stdError: `${name}${STD_ERROR}`,
    overSolved: true,
    of: (summary) => estimateMean(summary, name),
  };
}

/** Ours, or one of the user's own. */
export function findMeasure(name: MeasureName): Measure {
  return isUserMeasure(name) ? userMeasure(name) : COLUMNS[name];
}

/** The user's own measures that any of these summaries has, in order. */
export function listUserMeasures(summaries: Iterable<Summary>): UserMeasureName[] {
  const names = new Set<UserMeasureName>();
  for (const { sums } of summaries)
    for (const name in sums) if (isUserMeasure(name)) names.add(name);
  return [...names].sort();
}

/** The columns that follow the parameters in the results of a sweep. */
function listMeasures(spec: Spec, own: readonly UserMeasureName[]): MeasureName[] {
  const ours = Object.keys(COLUMNS).filter((name) => COLUMNS[name].isWanted?.(spec) ?? true);
  return [
    ...(ours as MeasureName[]),
    ...own.flatMap((name) => [name, `${name}${STD_ERROR}` as const]),
  ];
}

/** Gives a function that writes those columns into the row of a point. */
export function makeMeasurer(
  spec: Spec,
  own: readonly UserMeasureName[] = [],
): (summary: Summary, point: Point, row?: Record<string, unknown>) => Measures {
  const names = listMeasures(spec, own);
  const measures = names.map(findMeasure);
  return (summary, point, row = {}) => {
    for (let i = 0; i < names.length; i++) row[names[i]] = measures[i].of(summary, spec, point);
    return row as unknown as Measures;
  };
}
