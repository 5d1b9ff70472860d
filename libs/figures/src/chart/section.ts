import { plainWord } from '@libs/common';
import type { FigureSettings } from '@libs/sweep';
import type { DrawnSweep } from './figure.js';
import { findDefaultY } from './measures.js';
import { type Space, buildSpace } from './select/dimensions.js';
import { rowsWhere } from './select/filter.js';
import { isCdf, mergeSettings } from './select/settings.js';
import { chooseX } from './x-axis.js';

const OF_X = ['xRange', 'xScale', 'xLabel'];
const OF_Y = ['yRange', 'yScale', 'yLabel'];
/** These may not fit an x that was asked for. */
const AROUND_X = ['x', 'along', 'series'];

function shownOnX(space: Space, settings: FigureSettings): string {
  if (isCdf(settings)) return 'rate';
  const axis = chooseX(space, rowsWhere(space, settings.where), { ...settings, along: undefined });
  return axis.measure ?? axis.column.name;
}

function shownOnY(space: Space, settings: FigureSettings): string {
  return isCdf(settings) ? 'cdf' : plainWord(settings.y ?? findDefaultY(space.sweeps));
}

/**
 * The first sweep's figure section, overridden by `given`. What it says of an axis holds only while
 * that axis shows what it shows in the sweep's own figure.
 */
export function settingsFor(
  sweeps: readonly DrawnSweep[],
  space: Space,
  given: FigureSettings,
): FigureSettings {
  const own = sweeps[0].results.spec.figure ?? {};
  const without = (keys: readonly string[]): FigureSettings =>
    mergeSettings(
      Object.fromEntries(Object.entries(own).filter(([key]) => !keys.includes(key))),
      given,
    );
  const merged = without([]);
  const outdated = shownOnY(space, merged) === shownOnY(space, own) ? [] : [...OF_Y];
  if (isCdf(merged) !== isCdf(own)) return without([...outdated, ...AROUND_X, ...OF_X]);
  if (![...AROUND_X, ...OF_X].some((key) => key in own)) return without(outdated);

  const ownX = shownOnX(
    sweeps.length > 1 ? buildSpace([sweeps[0]]) : space,
    mergeSettings(own, {}),
  );
  if (given.x !== undefined && shownOnX(space, merged) !== ownX) outdated.push(...AROUND_X);
  if (shownOnX(space, without(outdated)) !== ownX) outdated.push(...OF_X);
  return without(outdated);
}
