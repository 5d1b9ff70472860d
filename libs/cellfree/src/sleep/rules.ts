import { columnSums, mapped } from '../linear-algebra.js';
import { fromDb } from '../model.js';
import type { FileName } from '../rule-name.js';

export interface SleepParameters {
  readonly aps: number;
  readonly users: number;
  readonly sleep: SleepRuleName | FileName;
  /** `null` under every rule but `weakest`. */
  readonly awakeAps: number | null;
  readonly apSleepW: number;
}

/** From the M×K gains to 1 for each AP that is awake. */
type SleepRule = (gainsDb: Float64Array, parameters: SleepParameters) => Uint8Array;

const none: SleepRule = (_, { aps }) => new Uint8Array(aps).fill(1);

/** Awake are the APs that hold the largest shares of the users' gains. Ties go to the lowest index. */
const weakest: SleepRule = (gainsDb, { aps, users, awakeAps }) => {
  const gain = mapped(gainsDb, fromDb);
  const totals = columnSums(gain, users);
  const shares = new Float64Array(aps);
  gain.forEach((value, link) => (shares[Math.floor(link / users)] += value / totals[link % users]));
  const awake = new Uint8Array(aps);
  const ranked = [...shares.keys()].sort((a, b) => shares[b] - shares[a]);
  for (const m of ranked.slice(0, awakeAps ?? aps)) awake[m] = 1;
  return awake;
};

export const SLEEP_RULES = { none, weakest };

export type SleepRuleName = keyof typeof SLEEP_RULES;
