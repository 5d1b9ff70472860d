import { plainWord } from '@libs/common';
import type { FigureSettings } from '@libs/sweep';

export function isCdf({ y = '' }: FigureSettings): boolean {
  return ['ratecdf', 'cdf'].includes(plainWord(y));
}

/** A sweep's own figure section, overridden by flags or a query. */
export function mergeSettings(own: FigureSettings = {}, given: FigureSettings): FigureSettings {
  const merged = { ...own, ...given };
  return {
    ...merged,
    x: merged.x === 'auto' ? undefined : merged.x,
    where: { ...own.where, ...given.where },
    names: { ...own.names, ...given.names },
  };
}
