import { type DropRange, union } from '../base/ranges.js';
import { pointDigester } from '../plan/identity.js';
import { pointMaker } from '../plan/points.js';
import { pointKey } from '../plan/sweep.js';
import type { Spec } from '../spec/spec.js';
import type { ExactSum } from '../summary/exact-sum.js';
import type { Summary } from '../summary/summary.js';
import type { KeptDrops } from '../work/kept.js';
import type { Ledger } from '../work/ledger.js';
import { planFormat1 } from './format-1-plan.js';
import { upgradedSpec } from './upgrade.js';

export type OldSummary = Omit<Summary, 'sums'> & {
  readonly sums: Readonly<Record<string, ExactSum>>;
};

/** Of a network: a summary for each of its points, and the drops that some of them were in. */
export interface Format1Ledger {
  readonly summaries: readonly OldSummary[];
  readonly round?: { members: number[]; from: number; done: DropRange[] };
  readonly secondsPerDrop?: number;
}

export interface Format1Kept extends Omit<KeptDrops, 'key'> {
  readonly point: number;
}

export interface Format1Result extends DropRange {
  readonly network: number;
  readonly members: readonly number[];
  readonly summaries: readonly OldSummary[];
  readonly kept: readonly Format1Kept[];
}

/** Reads what a folder of format 1, or Redis layout v1, stored of one sweep. */
export class Format1 {
  readonly spec: Spec;
  /** Of each point, and the points of each network. */
  readonly keys: readonly string[];
  readonly networks: readonly (readonly number[])[];

  constructor(stored: Spec, numerics: number) {
    this.spec = upgradedSpec(stored);
    const { points, networks } = planFormat1(stored);
    const [pointAt, digestOf] = [pointMaker(this.spec), pointDigester(this.spec)];
    this.keys = points.map((given) => pointKey(digestOf(pointAt(given)), stored.kernel, numerics));
    this.networks = networks;
  }

  /**
   * Points that differ only in a parameter without effect have one key, and each had a ledger. None
   * gets an `unmet`, since the sweep's precision may have been added after its drops.
   */
  ledgers(network: number, { summaries, round, secondsPerDrop }: Format1Ledger): Ledger[] {
    const inRound = new Set(round?.members);
    return summaries.map((summary, member) => {
      const done =
        round && inRound.has(member)
          ? [{ from: 0, to: round.from }, ...round.done]
          : [{ from: 0, to: summary.drops }];
      return {
        key: this.keys[this.networks[network][member]],
        done: union(done.filter(({ from, to }) => from < to)),
        summary: upgradedSummary(summary),
        secondsPerDrop,
      };
    });
  }

  /** A job's result that was not merged yet, as a ledger for each of its points. */
  parts({ network, members, from, to, summaries }: Format1Result): Ledger[] {
    return members.map((member, i) => ({
      key: this.keys[this.networks[network][member]],
      done: [{ from, to }],
      summary: upgradedSummary(summaries[i]),
    }));
  }

  kept({ point, from, drops }: Format1Kept): KeptDrops {
    return { key: this.keys[point], from, drops };
  }
}

/** The names that a mean's sum and the sum of its squares had. */
export const OLD_SUMS = {
  eeMbitPerJ: ['ee', 'eeSquared'],
  eeWithOutageMbitPerJ: ['eeWithOutage', 'eeWithOutageSquared'],
  eeGainMbitPerJ: ['eeGain', 'eeGainSquared'],
  sumRate: ['sumRate'],
  minRate: ['minRate'],
  totalPowerW: ['totalPowerW'],
  radiatedPowerW: ['radiatedPowerW'],
  iterations: ['iterations'],
};

function upgradedSummary({ sums, ...counts }: OldSummary): Summary {
  const renamed = Object.entries(OLD_SUMS).map(([mean, old]) => [
    mean,
    old.map((name) => sums[name]),
  ]);
  return { ...counts, sums: Object.fromEntries(renamed) as Summary['sums'] };
}
