import { mayLosePrecision } from '@libs/cellfree';
import { count, counted } from '@libs/common';
import { goalOf, type Sweep } from '../plan/sweep.js';
import { dropsForPrecision, isHopeless, isPrecise } from '../summary/stopping.js';
import { hasAllSums, originOf, type Summary } from '../summary/summary.js';
import { type Ledgers, missingDrops, trialEndOf } from '../work/ledger.js';
import { ledgerOf } from '../work/progress.js';
import { listCodeCaveats } from './code-caveats.js';

/** What a reader of the results must know, and could overlook in their columns. */
export function listCaveats(sweep: Sweep, ledgers: Ledgers): string[] {
  const { spec, plan } = sweep;
  const own = plan.points.map((_, point) => ledgerOf(sweep, point, ledgers));
  const old = own.filter(({ summary }) => summary.drops > 0 && !hasAllSums(summary));
  const lacking = `${counted(old.length, 'point')} came from an earlier release, and the columns that were added since are empty there; --fresh computes them again and fills those`;
  const unchecked = own.filter(
    ({ summary }, point) =>
      summary.drops > 0 && originOf(summary) <= 2 && mayLosePrecision(plan.points[point]),
  );
  const doubt = `${counted(unchecked.length, 'point')} came from release 0.2 and may have SNRs above 120 dB, where that release could give wrong rates; --fresh computes them again, and checks each drop`;
  const short = own.flatMap((ledger, point) => {
    const { summary } = ledger;
    if (spec.precision === undefined || summary.drops === 0) return [];
    const goal = goalOf(sweep, point);
    const hasEnded =
      missingDrops(ledger, goal).length === 0 && trialEndOf(ledger, goal) === undefined;
    return hasEnded && !isPrecise(summary, spec) ? summary : [];
  });
  return [
    ...listCodeCaveats(sweep, ledgers),
    ...shortfalls(sweep, short),
    ...(old.length > 0 ? [lacking] : []),
    ...(unchecked.length > 0 ? [doubt] : []),
  ];
}

function shortfalls({ spec, plan }: Sweep, short: readonly Summary[]): string[] {
  const needs = short.flatMap((summary) =>
    isHopeless(summary, spec) ? [] : (dropsForPrecision(summary, spec) ?? []),
  );
  const most = needs.reduce((a, b) => Math.max(a, b), spec.drops + 1);
  const rough = Math.max(spec.drops + 1, Math.ceil(Number(most.toPrecision(2))));
  const percent = Number((100 * (spec.precision ?? 0)).toPrecision(12));
  const ended = (size: number): string =>
    `${count(size)} of ${counted(plan.points.length, 'point')} ended short of the precision of ${percent}% in ${spec.precisionOf}`;
  const unknown = short.length - needs.length;
  return [
    needs.length > 0 &&
      `${ended(needs.length)}, at ${counted(spec.drops, 'drop')}. It would take about ${count(rough)}; raise drops, and run it again to go on`,
    unknown > 0 &&
      `${ended(unknown)}, with too few drops that meet the QoS or have that measure to tell how many it would take`,
  ].filter((each) => each !== false);
}
