import {
  toEntries,
  resolveSpec,
  type ResultPoint,
  type Results,
  buildResults,
  makeSweep,
} from '@libs/sweep';

/** The results of a sweep that never ran, for tests of how results are shown. */
export function inventedResults(
  sweep: object,
  measures: (point: ResultPoint, index: number) => Partial<ResultPoint> = () => ({}),
): Results {
  const { spec } = resolveSpec({ entries: toEntries(sweep) });
  const results = buildResults(makeSweep({ spec }), new Map(), 'completed');
  const points = results.points.map((point, index) => ({
    ...point,
    drops: 200,
    eeMbitPerJ: 10 + index,
    eeStdError: 0.1,
    sumRate: 30 + index,
    minRate: 1,
    ...measures(point, index),
  }));
  return { ...results, points };
}
