import { columnSums, mapped } from '../linear-algebra.js';
import { fromDb } from '../model.js';
import type { FileName } from '../rule-name.js';

export interface SleepParameters {
  readonly aps: number;
  readonly users: number;
  readonly sleep: SleepRuleName | 'search' | FileName;
  /** `null` under every rule but `weakest`. */
  readonly awakeAps: number | null;
  readonly apSleepW: number;
}

/** From the M×K gains to 1 for each AP that is awake. */
type SleepRule = (gainsDb: Float64Array, parameters: SleepParameters) => Uint8Array;

const none: SleepRule = (_, { aps }) => new Uint8Array(aps).fill(1);

/** First come the APs that hold the largest shares of the users' gains. Ties go to the lowest index. */
export function rankAps(gainsDb: Float64Array, { aps, users }: SleepParameters): number[] {
  const gain = mapped(gainsDb, fromDb);
  const totals = columnSums(gain, users);
  const shares = new Float64Array(aps);
  gain.forEach((value, link) => (shares[Math.floor(link / users)] += value / totals[link % users]));
  return [...shares.keys()].sort((a, b) => shares[b] - shares[a]);
}

const weakest: SleepRule = (gainsDb, parameters) => {
  const { aps, awakeAps } = parameters;
  const awake = new Uint8Array(aps);
  for (const m of rankAps(gainsDb, parameters).slice(0, awakeAps ?? aps)) awake[m] = 1;
  return awake;
};

/** The rules that need only the gains. `search` also needs the later stages. */
export const SLEEP_RULES = { none, weakest };

export type SleepRuleName = keyof typeof SLEEP_RULES;
