import type { Point } from '../power-control/index.js';
import { rankAps } from '../sleep/rules.js';
import { type Score, searchAwake } from '../sleep/search.js';
import { beams } from './beams.js';
import { clusters } from './clusters.js';
import { type Drop, DropFault } from './drop.js';
import { pilots } from './pilots.js';
import { powers } from './powers.js';
import type { Stage, Step } from './stage.js';

const LATER_STAGES: readonly Stage[] = [pilots, clusters, beams, powers];
const TRIAL_REALIZATIONS = 128;
const NO_RATES: Score = { qosMet: false, value: -Infinity };

/** A set that the precoder cannot serve fails in a later stage, and so has no rates. */
function scoreDrop(from: Step): Score {
  let { drop } = from;
  try {
    for (const stage of LATER_STAGES) {
      const step = { ...from, drop };
      drop = { ...drop, ...stage.accept(stage.builtIn?.(step), step) };
      if (drop.outcome) break;
    }
  } catch (error) {
    if (error instanceof DropFault) return NO_RATES;
    throw error;
  }
  if (drop.outcome?.status !== 'solved') return NO_RATES;
  const { qosMet = false, eeMbitPerJ = 0, rates = [] } = drop.outcome;
  if (qosMet) return { qosMet, value: eeMbitPerJ };
  const { qos } = from.point;
  const margins = Array.from(
    rates,
    (rate, k) => rate - Number(typeof qos === 'object' ? qos[k] : qos),
  );
  return { qosMet, value: Math.min(...margins) };
}

/** The point on which candidates are tried: with few realizations, and the fastest solver. */
export function simplifyPoint(point: Point): Point {
  return {
    ...point,
    solver: 'newton',
    realizations: Math.min(point.realizations, TRIAL_REALIZATIONS),
  };
}

/**
 * The rule `search`. It compares sets on draws of its own, so that it cannot fit those on which the
 * result is reported. A winner at the edge of its QoS may miss it there, and then gives way to
 * earlier leaders, in growing steps.
 */
export function findBestAwake(step: Step, wake: (awake: Uint8Array) => Partial<Drop>): Uint8Array {
  const { drop, point, fading } = step;
  const judgeOn = (on: Step, awake: Uint8Array): Score =>
    scoreDrop({ ...on, drop: { ...drop, ...wake(awake) } });
  const trial = {
    ...step,
    point: simplifyPoint(point),
    fading: { ...fading, key: { ...fading.key, isTrial: true } },
  };
  const leaders = searchAwake(rankAps(drop.layout.gainsDb, point), (awake) =>
    judgeOn(trial, awake),
  );
  const usual: Step = { ...step, point: { ...point, solver: 'newton' } };
  const finalists = leaders.filter((_, place) => (place & (place - 1)) === 0);
  return (
    finalists.find((awake) => judgeOn(usual, awake).qosMet) ?? new Uint8Array(point.aps).fill(1)
  );
}
