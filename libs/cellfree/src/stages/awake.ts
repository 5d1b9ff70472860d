import type { Layout } from '../gains/layout.js';
import { zeros } from '../linear-algebra.js';
import { fromDb } from '../model.js';
import { dropSleepingRows } from '../sleep/rows.js';
import { SLEEP_RULES, type SleepRuleName } from '../sleep/rules.js';
import { DropFault } from './drop.js';
import { readMask } from './read-reply.js';
import { findBestAwake } from './sleep-search.js';
import type { Stage } from './stage.js';

function keepAwake(layout: Layout, isAwake: Uint8Array): Layout {
  if (!isAwake.includes(0)) return layout;
  return {
    ...layout,
    apPositions: layout.apPositions.filter((_, m) => isAwake[m]),
    gainsDb: dropSleepingRows(layout.gainsDb, isAwake),
  };
}

/** In a loop of its own, where the call is inlined. */
function toRatios(gainsDb: Float64Array): Float64Array {
  const ratios = zeros(gainsDb.length);
  for (let link = 0; link < ratios.length; link++) ratios[link] = fromDb(gainsDb[link]);
  return ratios;
}

export const awake: Stage<Uint8Array> = {
  parameter: 'sleep',
  rules: [...Object.keys(SLEEP_RULES), 'search'],
  reads: 'network',
  shows: 'cost',
  purpose: 'Chooses the APs that stay awake.',
  returns: { form: 'array', meaning: 'M booleans: true for an AP that is awake.' },
  candidate: 'awake',
  gives: {
    awake: { meaning: 'Whether each AP is awake.', shape: ['M'], of: ({ drop }) => drop.awake },
  },
  builtIn(step) {
    const { drop, point } = step;
    return point.sleep === 'search'
      ? findBestAwake(step, (isAwake) => awake.accept(isAwake, step))
      : SLEEP_RULES[point.sleep as SleepRuleName](drop.layout.gainsDb, point);
  },
  fromFile: ({ point }, ask) =>
    readMask(ask(), { shape: [point.aps], words: 'booleans, one for each AP' }, (m) => `AP ${m}`),
  accept(isAwake, { drop, point }) {
    if (!isAwake.includes(1)) throw new DropFault('no AP is awake, and at least one must be');
    const network = keepAwake(drop.layout, isAwake);
    const meanAwakeAps = network.gainsDb.length / point.users;
    return {
      awake: isAwake,
      network,
      association: { ...drop.association, gain: toRatios(network.gainsDb) },
      measures: point.sleep === 'none' ? drop.measures : { ...drop.measures, meanAwakeAps },
    };
  },
};
