import { MEAN_NAMES, type MeanName, MEANS, type StdErrorName } from '../keys/means.js';
import type { Goal } from '../spec/spec.js';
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
}

interface Measure extends MeasureDeclaration {
  readonly of: (summary: Summary, goal: Goal) => Measures[MeasureName];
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

function stdError(name: MeanName): Measure {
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
    of: ({ drops, failed, qosMet }) => (drops > failed ? qosMet / (drops - failed) : null),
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

/** A mean that has no place above gets its columns at the end. */
const OF_MEANS = Object.fromEntries(
  MEAN_NAMES.flatMap((name) => [
    [name, mean(name)],
    [MEANS[name].stdError, stdError(name)],
  ]),
) as Record<MeanName | StdErrorName, Measure>;

const COLUMNS: Readonly<Record<MeasureName, Measure>> = { ...ORDERED, ...OF_MEANS };

export const MEASURES: Readonly<Record<MeasureName, MeasureDeclaration>> = COLUMNS;
export const MEASURE_NAMES = Object.keys(MEASURES) as MeasureName[];

/** They are written into `row`. */
export function fillMeasures(
  summary: Summary,
  goal: Goal,
  row: Record<string, unknown> = {},
): Measures {
  for (const name of MEASURE_NAMES) row[name] = COLUMNS[name].of(summary, goal);
  return row as unknown as Measures;
}
