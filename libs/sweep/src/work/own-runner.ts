import type { OwnRunner } from '@libs/cellfree';
import { runScheme, type RunSettings, type SchemeFile } from '@libs/user-code';
import { blamingInput } from '../base/allowed-schemes.js';
import { isOption, optionWord } from '../keys/options.js';
import { isParameter } from '../keys/parameters.js';
import { hasEffect } from '../plan/points.js';

/**
 * Runs the user's own schemes. A parameter without effect is no part of a point's key, so a scheme
 * sees null in its place: what it reads cannot then differ between points that share their results.
 */
export function ownRunner(
  files: ReadonlyMap<string, SchemeFile>,
  settings: RunSettings,
): OwnRunner {
  return (point, { layout: { gainsDb }, statistics }, { seed, drop: number }) => {
    const file = files.get(point.scheme);
    if (!file) throw new Error(`there is no file for the scheme ${point.scheme}`);
    const shown: Record<string, unknown> = {};
    const options: Record<string, number | string | boolean> = {};
    for (const [name, value] of Object.entries(point) as [string, number | string | boolean][]) {
      if (isOption(name)) options[optionWord(name)] = value;
      else if (isParameter(name)) shown[name] = hasEffect(point, name, {}) ? value : null;
    }
    const drop = {
      statistics,
      gainsDb,
      point: shown as unknown as typeof point,
      options,
      seed,
      number,
    };
    return blamingInput(() => runScheme(file, drop, settings));
  };
}
