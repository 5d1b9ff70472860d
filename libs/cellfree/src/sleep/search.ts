/** How good a set of awake APs is. One that meets the QoS beats every one that does not. */
export interface Score {
  readonly qosMet: boolean;
  /** The EE. Without the QoS, minus the largest shortfall, or −Infinity where there are no rates. */
  readonly value: number;
}

/** A count, and not a time, keeps the result the same on every machine. */
export const MOST_CANDIDATES = 240;
/** The first sets that are tried shrink by this factor. */
const SHRINK = 0.85;
/** An AP is added, or swapped in, only from this many of the best that sleep. */
const MOST_WAKING = 8;

function isBetter(a: Score, b: Score): boolean {
  return a.qosMet === b.qosMet ? a.value > b.value : a.qosMet;
}

/** The best set so far, and what is left of the budget. */
class Search {
  /** Each set that was the best in its time and met the QoS, the last one first. */
  readonly leaders: Uint8Array[] = [];
  best: Uint8Array;
  private score: Score = { qosMet: false, value: -Infinity };
  private readonly tried = new Set<string>();

  constructor(
    private readonly ranked: readonly number[],
    private readonly judge: (awake: Uint8Array) => Score,
  ) {
    this.best = new Uint8Array(ranked.length).fill(1);
  }

  get isSpent(): boolean {
    return this.tried.size >= MOST_CANDIDATES;
  }

  /** The APs that are awake, or those that sleep, the best first. */
  list(state: 0 | 1): number[] {
    return this.ranked.filter((m) => this.best[m] === state);
  }

  tryStrongest(count: number): boolean {
    const awake = new Uint8Array(this.ranked.length);
    for (const m of this.ranked.slice(0, Math.max(0, count))) awake[m] = 1;
    return this.try(awake);
  }

  trySwitching(...aps: number[]): boolean {
    const awake = this.best.slice();
    for (const m of aps) awake[m] ^= 1;
    return this.try(awake);
  }

  /** Whether this set is the new best. */
  private try(awake: Uint8Array): boolean {
    const name = awake.join('');
    if (this.isSpent || !awake.includes(1) || this.tried.has(name)) return false;
    this.tried.add(name);
    const score = this.judge(awake);
    if (!isBetter(score, this.score)) return false;
    [this.best, this.score] = [awake, score];
    if (score.qosMet) this.leaders.unshift(awake);
    return true;
  }
}

/** Finds how many of the strongest APs do best: on a coarse ladder, and then by halving the step. */
function chooseCount(search: Search, aps: number): void {
  for (let count = aps; count > 0; count = Math.floor(count * SHRINK)) search.tryStrongest(count);
  const countBest = (): number => search.list(1).length;
  for (let step = Math.ceil(countBest() * (1 - SHRINK)); step > 0;) {
    const count = countBest();
    if (!search.tryStrongest(count - step) && !search.tryStrongest(count + step)) step >>= 1;
  }
}

/** One pass over the APs, each of which may fall asleep or wake up. Whether any did. */
function switchSingly(search: Search): boolean {
  const candidates = [...search.list(1).reverse(), ...search.list(0).slice(0, MOST_WAKING)];
  return candidates.filter((m) => search.trySwitching(m)).length > 0;
}

/** Lets one AP take the place of another, and tries weak against strong ones first. */
function swapOnce(search: Search): boolean {
  const [leaving, waking] = [search.list(1).reverse(), search.list(0).slice(0, MOST_WAKING)];
  for (let sum = 0; sum < leaving.length + waking.length && !search.isSpent; sum++) {
    for (let j = Math.max(0, sum - leaving.length + 1); j <= sum && j < waking.length; j++)
      if (search.trySwitching(leaving[sum - j], waking[j])) return true;
  }
  return false;
}

/**
 * Searches for the best set of awake APs, given all APs with the most promising first. Gives the
 * sets that led on the way and meet the QoS, the best first.
 */
export function searchAwake(
  ranked: readonly number[],
  judge: (awake: Uint8Array) => Score,
): Uint8Array[] {
  const search = new Search(ranked, judge);
  chooseCount(search, ranked.length);
  while (switchSingly(search) || swapOnce(search));
  return search.leaders;
}
