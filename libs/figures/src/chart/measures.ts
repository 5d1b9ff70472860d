import {
  findMeasure,
  type MeasureName,
  MEASURES,
  type Results,
  studentQuantile,
} from '@libs/sweep';
import type { Row } from './figure.js';

export interface Estimate {
  readonly value: number | null;
  /** The 95% interval, where the measure has a standard error. */
  readonly low?: number;
  readonly high?: number;
}

/** The user's own measures in these sweeps. Before any drop, they are taken to be those named. */
export function listOwn(sweeps: readonly Results[], named: readonly string[] = []): MeasureName[] {
  const found = sweeps.flatMap(({ spec, points, measureDrops }) => {
    if (measureDrops) return Object.keys(measureDrops);
    const isUnknown = spec.schemeDigests && points.every(({ drops, failed }) => drops === failed);
    return isUnknown ? named.filter((name) => name.startsWith('measures.')) : [];
  });
  return [...new Set(found)].sort() as MeasureName[];
}

export function listPlottable(sweeps: readonly Results[], named: string): MeasureName[] {
  const ours = Object.entries(MEASURES).flatMap(([name, { label, isWanted }]) =>
    label && sweeps.some(({ spec }) => isWanted?.(spec) ?? true) ? name : [],
  );
  return [...(ours as MeasureName[]), ...listOwn(sweeps, [named])];
}

/** The EE. A user's whole model may have none, and then it is the first measure that all points have. */
export function findDefaultY(sweeps: readonly Results[]): MeasureName {
  const solved = sweeps.flatMap(({ points }) =>
    points.filter(({ drops, infeasible, failed }) => drops > infeasible + failed),
  );
  const names: MeasureName[] = ['eeMbitPerJ', 'sumRate', ...listOwn(sweeps)];
  const has = (name: MeasureName) => (point: Row['point']) => typeof point[name] === 'number';
  return (
    names.find((name) => solved.every(has(name))) ??
    names.find((name) => solved.some(has(name))) ??
    names[0]
  );
}

export function measureLabel(name: MeasureName): string {
  return findMeasure(name).label ?? name;
}

/** The drops that a mean is over. */
function countDrops(sweeps: readonly Results[], row: Row, name: MeasureName): number {
  const { drops, failed, infeasible } = row.point;
  const ours = drops - failed - (findMeasure(name).overSolved ? infeasible : 0);
  return sweeps[row.sweep].measureDrops?.[name]?.[row.index] ?? ours;
}

/** Whether it is a mean over only some of the point's drops. */
export function isOverSome(sweeps: readonly Results[], row: Row, name: MeasureName): boolean {
  return findMeasure(name).overSolved === true && countDrops(sweeps, row, name) < row.point.drops;
}

/** Results of an earlier release lack some columns. */
export function readEstimate(sweeps: readonly Results[], row: Row, name: MeasureName): Estimate {
  const errorName = findMeasure(name).stdError;
  const [value, stdError] = [row.point[name], errorName && row.point[errorName]];
  if (typeof value !== 'number') return { value: null };
  if (typeof stdError !== 'number') return { value };
  const halfWidth = studentQuantile(Math.max(1, countDrops(sweeps, row, name) - 1)) * stdError;
  return { value, low: value - halfWidth, high: value + halfWidth };
}
