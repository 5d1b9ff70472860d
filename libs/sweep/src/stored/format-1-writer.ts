// A command of release 0.1 reads a server's journal, and knows only format 1.
import type { MeanName } from '../keys/means.js';
import type { Sweep } from '../plan/sweep.js';
import type { Spec } from '../spec/spec.js';
import type { ExactSum } from '../summary/exact-sum.js';
import { NO_DROPS, type Summary } from '../summary/summary.js';
import type { KeptDrops } from '../work/kept.js';
import { emptyLedger, type Ledger, type Ledgers, missingDrops } from '../work/ledger.js';
import { withKeysOfFormat1 } from './format-1-plan.js';
import { Format1, type Format1Ledger, OLD_SUMS, type OldSummary } from './format-1.js';
import { upgradedSpec } from './upgrade.js';
import { sweepHash } from '../plan/sweep-hash.js';
import { fitsFormat2 } from './format-2.js';

export type Format1Layout = Pick<Format1, 'spec' | 'keys' | 'networks'> & { readonly old: Spec };

/** How that release would have stored the sweep, if it could have run it. */
export function layoutInFormat1({
  spec,
  numerics,
}: Pick<Sweep, 'spec' | 'numerics'>): Format1Layout | undefined {
  const old = withKeysOfFormat1(spec);
  if (!old || !fitsFormat2(spec)) return undefined;
  const again = upgradedSpec(old);
  const isSame = again.precisionOf === spec.precisionOf && again.rateCdf === spec.rateCdf;
  if (!isSame || sweepHash(again) !== sweepHash(spec)) return undefined;
  const { keys, networks } = new Format1(old, numerics);
  return { spec, old, keys, networks };
}

/** The lines after the header. */
export async function* linesInFormat1(
  { spec, keys, networks }: Format1Layout,
  ledgers: Ledgers,
  keptOf: (ledger: Ledger) => AsyncIterable<KeptDrops>,
): AsyncGenerator<object> {
  for (const [network, points] of networks.entries()) {
    const own = points.map((point) => ledgers.get(keys[point]) ?? emptyLedger(keys[point]));
    const ledger = networkLedger(own, spec);
    yield { network, ledger };
    for (const [member, point] of points.entries()) {
      if (!spec.keepDrops || ledger.summaries[member].drops === 0) continue;
      for await (const { from, drops } of keptOf(own[member]))
        yield { kept: { point, from, drops } };
    }
  }
}

/** The unfinished points of a network had the same drops, so one that has others goes without. */
function networkLedger(ledgers: readonly Ledger[], goal: Spec): Format1Ledger {
  const isOpen = ledgers.map((ledger) => missingDrops(ledger, goal).length > 0);
  const done = ledgers.find((ledger, i) => isOpen[i] && ledger.done.length > 0)?.done;
  const inRound = ledgers.map(
    (each, i) => isOpen[i] && JSON.stringify(each.done) === JSON.stringify(done),
  );
  const members = [...inRound.keys()].filter((i) => inRound[i]);
  return {
    summaries: ledgers.map(({ summary }, i) =>
      oldSummary(isOpen[i] && !inRound[i] ? NO_DROPS : summary),
    ),
    round: done && { members, from: 0, done: [...done] },
  };
}

function oldSummary({
  drops,
  infeasible,
  failed,
  qosMet,
  firstFailure,
  sums,
}: Summary): OldSummary {
  const renamed = Object.entries(OLD_SUMS).flatMap(([mean, old]) =>
    old.map((name, i): [string, ExactSum] => [
      name,
      [...(sums[mean as MeanName]?.[i as 0 | 1] ?? [])],
    ]),
  );
  return { drops, infeasible, failed, qosMet, firstFailure, sums: Object.fromEntries(renamed) };
}
