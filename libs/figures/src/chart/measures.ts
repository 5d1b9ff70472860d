import {
  MEASURE_NAMES,
  type MeasureName,
  MEASURES,
  type ResultPoint,
  studentQuantile,
} from '@libs/sweep';

export const PLOTTABLE = MEASURE_NAMES.filter((name) => MEASURES[name].label);

export interface Estimate {
  readonly value: number | null;
  /** The 95% interval, where the measure has a standard error. */
  readonly low?: number;
  readonly high?: number;
}

export function measureLabel(name: MeasureName): string {
  return MEASURES[name].label ?? name;
}

/** Whether it is a mean over only some of the point's drops. */
export function isOverSome(point: ResultPoint, name: MeasureName): boolean {
  return MEASURES[name].overSolved === true && point.infeasible + point.failed > 0;
}

/** Results of an earlier release lack some columns. */
export function readEstimate(point: ResultPoint, name: MeasureName): Estimate {
  const { stdError: errorName, overSolved } = MEASURES[name];
  const [value, stdError] = [point[name], errorName && point[errorName]];
  if (typeof value !== 'number') return { value: null };
  if (typeof stdError !== 'number') return { value };
  const size = point.drops - point.failed - (overSolved ? point.infeasible : 0);
  const halfWidth = studentQuantile(size - 1) * stdError;
  return { value, low: value - halfWidth, high: value + halfWidth };
}
