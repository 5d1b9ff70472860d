import { MEASURES } from '@libs/sweep';
import { type Drops, type Estimate, estimate, ratioOfMeans } from './sampling.js';
import type { Claim, Comparison, PublishedValue, Runs, Selection, Study } from './study.js';
import { findPoint } from './sweep-run.js';

export interface ValueFinding extends PublishedValue {
  readonly ours?: Estimate;
  /** Where a run of the published size would put the value, if its model were ours. */
  readonly expected?: Estimate;
  readonly holds: boolean | undefined;
}

export interface Findings {
  readonly values: readonly ValueFinding[];
  readonly claims: readonly Claim[];
  /** Further sections of the report. */
  readonly html: string;
}

export const verdictOf = (holds: boolean | undefined): string =>
  holds === undefined ? 'is open' : holds ? 'holds' : 'differs';

/** A narrow interval gets a third decimal. */
const decimalsOf = ({ low, high }: Estimate): number => (high - low < 0.05 ? 3 : 2);

export const valueText = (found?: Estimate): string =>
  found?.value.toFixed(decimalsOf(found)) ?? '–';

/** No measure of a study is below 0. */
export function intervalText(found?: Estimate): string {
  if (!found) return '–';
  if (!Number.isFinite(found.high)) return 'too few drops';
  const [low, high] = [found.low, found.high].map((end) => end.toFixed(decimalsOf(found)));
  return found.low > 0 ? `${low} to ${high}` : `up to ${high}`;
}

function dropsAt(runs: Runs, { sweep, ...wanted }: Selection): Promise<Drops> {
  return runs[sweep].dropsOf(findPoint(runs[sweep].plan, wanted));
}

async function judgeValue(value: PublishedValue, runs: Runs): Promise<ValueFinding> {
  const { at, measure, published, factor = 1 } = value;
  const drops = await dropsAt(runs, at);
  const [ours, expected] = [Infinity, runs[at.sweep].sweep.publishedDrops].map((otherDrops) => {
    const found = estimate(drops, measure, otherDrops);
    return (
      found && { value: factor * found.value, low: factor * found.low, high: factor * found.high }
    );
  });
  const isBounded = expected !== undefined && Number.isFinite(expected.high - expected.low);
  const holds = isBounded ? expected.low <= published && published <= expected.high : undefined;
  return { ...value, ours, expected, holds };
}

async function judgeComparison(comparison: Comparison, runs: Runs): Promise<Claim> {
  const { claim, source, measure, ratio, pairs } = comparison;
  const ratios: (Estimate | undefined)[] = [];
  for (const [, of, to] of pairs)
    ratios.push(ratioOfMeans(await dropsAt(runs, of), await dropsAt(runs, to), measure));
  const isRefuted = ratios.some((found) => found && found.high <= ratio);
  const isShown = ratios.every((found) => found && found.low > ratio);
  return {
    claim,
    source,
    measured: pairs
      .map(([label], i) => `${label}: ${valueText(ratios[i])} (${intervalText(ratios[i])})`)
      .join('; '),
    rule: `Each ratio of the means of “${MEASURES[measure].label}”, on the same drops, has its 95% interval above ${ratio}.`,
    holds: isRefuted ? false : isShown || undefined,
  };
}

/** What the work says, beside what its sweeps gave. */
export async function collectFindings(study: Study, runs: Runs): Promise<Findings> {
  const values: ValueFinding[] = [];
  const claims: Claim[] = [];
  for (const value of study.values ?? []) values.push(await judgeValue(value, runs));
  for (const each of study.comparisons ?? []) claims.push(await judgeComparison(each, runs));
  const more = await study.examine?.(runs);
  return { values, claims: [...claims, ...(more?.claims ?? [])], html: more?.html ?? '' };
}
