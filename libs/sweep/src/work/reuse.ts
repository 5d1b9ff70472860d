import { covers, type DropRange, union } from '../base/ranges.js';
import type { Requirements } from '../plan/sweep.js';
import type { Goal } from '../spec/spec.js';
import { hasAllSums, originOf } from '../summary/summary.js';
import {
  areApart,
  coarsestSafe,
  cutAtTrial,
  hasOnlyFailed,
  joinLedgers,
  type Ledger,
  missingDrops,
} from './ledger.js';
import { isMean } from '../keys/means.js';

/** Drops of a point that are known already. */
export interface KnownDrops {
  readonly ledger: Ledger;
  /** Whether each of them is kept too. */
  readonly isKept: boolean;
  /**
   * They were computed for this very sweep. They count even where they go further than its precision
   * asks, as they do after it was made coarser, or was added later.
   */
  readonly isOwn?: boolean;
}

export interface Reused<From extends KnownDrops> {
  readonly ledger: Ledger;
  /** The offers that are in it. */
  readonly from: readonly From[];
}

/**
 * Whether a fresh run would compute these drops, and store no more of them than the offer has. The
 * one exception is a ledger of release 0.1, which is taken without the columns that were added since.
 */
function fits({ ledger, isKept, isOwn }: KnownDrops, wants: Requirements): boolean {
  const { summary, done } = ledger;
  const { firstDrop = 0, drops, precision, precisionOf } = wants;
  return (
    summary.drops > 0 &&
    // What made the user's code fail may have been mended outside its file, or by a longer limit.
    (isOwn === true || !hasOnlyFailed(ledger, wants)) &&
    (summary.firstFailure?.limitSeconds ?? Infinity) >= wants.schemeTimeoutSeconds &&
    covers([{ from: firstDrop, to: drops }], done) &&
    (isKept || !wants.keepDrops) &&
    (summary.rates !== undefined || !wants.rateCdf || originOf(summary) === 1) &&
    (!isMean(precisionOf) || summary.sums[precisionOf]?.[1] !== undefined) &&
    (precision === undefined || isOwn === true || precision <= coarsestSafe(ledger, precisionOf))
  );
}

function worth({ ledger: { summary } }: KnownDrops): number {
  return 2 * summary.drops + Number(hasAllSums(summary));
}

/** The most that the offers for one point give it, with each drop once. Earlier offers win a tie. */
export function reuse<From extends KnownDrops>(
  offers: readonly From[],
  wants: Requirements,
): Reused<From> | undefined {
  const from = mostApart(
    offers.filter((each) => fits(each, wants)).sort((a, b) => worth(b) - worth(a)),
  );
  if (from.length === 0) return undefined;
  const ledger = cutAtTrial(from.map((offer) => offer.ledger).reduce(joinLedgers), wants);
  return ledger.summary.rates && !wants.rateCdf
    ? { ledger: { ...ledger, summary: { ...ledger.summary, rates: undefined } }, from }
    : { ledger, from };
}

/**
 * Offers that share no drop, taken in their order. One that stands in the way of other drops, as an
 * earlier merge does of the shards that have since finished, is left out where that gives more.
 */
function mostApart<From extends KnownDrops>(offers: readonly From[]): readonly From[] {
  if (offers.length < 2) return offers;
  let best = { drops: 0, chosen: offers };
  for (let rest = offers; ;) {
    const chosen: From[] = [];
    let [done, drops]: [readonly DropRange[], number] = [[], 0];
    for (const offer of rest) {
      if (!areApart({ done }, offer.ledger)) continue;
      chosen.push(offer);
      [done, drops] = [union([...done, ...offer.ledger.done]), drops + offer.ledger.summary.drops];
    }
    if (drops > best.drops) best = { drops, chosen };
    const lost = rest.find(({ ledger }) => !covers(done, ledger.done));
    if (!lost) return best.chosen;
    const obstacle = chosen.find(({ ledger }) => !areApart(ledger, lost.ledger));
    rest = rest.filter((offer) => offer !== obstacle);
  }
}

/** Whether one offer has all that another has, so that nothing is lost with the other. */
export function holds(offer: KnownDrops, other: KnownDrops): boolean {
  if (other.isKept && !offer.isKept) return false;
  if (offer.ledger === other.ledger) return true;
  const [has, had] = [offer.ledger.summary, other.ledger.summary];
  return (
    covers(offer.ledger.done, other.ledger.done) &&
    Object.entries(had.code?.reads ?? {}).every(
      ([name, digest]) => has.code?.reads?.[name] === digest,
    ) &&
    (has.rates !== undefined || had.rates === undefined) &&
    (hasAllSums(has) || !hasAllSums(had))
  );
}

/** Whether no other offer could add anything to this ledger. */
export function isSettled(ledger: Ledger, goal: Goal): boolean {
  return hasAllSums(ledger.summary) && missingDrops(ledger, goal).length === 0;
}
