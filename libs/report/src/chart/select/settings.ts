import { type FigureSettings, plainWord } from '@libs/sweep';

export const DEFAULT_Y = 'eeMbitPerJ';

/** What a sweep's figure section says of an axis holds only while that axis shows the same. */
const TIED_TO = {
  x: ['xRange', 'xScale', 'xLabel', 'along', 'series'],
  y: ['yRange', 'yScale', 'yLabel'],
} as const;

export function isCdf({ y = '' }: FigureSettings): boolean {
  return ['ratecdf', 'cdf'].includes(plainWord(y));
}

/** A sweep's own figure section, overridden by flags or a query. */
export function mergeSettings(own: FigureSettings = {}, given: FigureSettings): FigureSettings {
  const differs = (axis: 'x' | 'y', byDefault: string): boolean =>
    given[axis] !== undefined && plainWord(given[axis]) !== plainWord(own[axis] ?? byDefault);
  const swapsKind = given.y !== undefined && isCdf(given) !== isCdf(own);
  const outdated: string[] = [
    ...(differs('x', 'auto') || swapsKind ? ['x', ...TIED_TO.x] : []),
    ...(differs('y', DEFAULT_Y) ? TIED_TO.y : []),
  ];
  const kept = Object.entries(own).filter(([key]) => !outdated.includes(key));
  const merged: FigureSettings = { ...Object.fromEntries(kept), ...given };
  return {
    ...merged,
    x: merged.x === 'auto' ? undefined : merged.x,
    where: { ...own.where, ...given.where },
    names: { ...own.names, ...given.names },
  };
}
