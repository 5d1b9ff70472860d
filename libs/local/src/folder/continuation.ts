import { isDeepStrictEqual } from 'node:util';
import { type KernelName, kernelProblem, NUMERICS_VERSION } from '@libs/cellfree';
import { count, LIMITS } from '@libs/common';
import {
  digestIn,
  FIRST_CHECKPOINT,
  keptValues,
  type Plan,
  planSweep,
  progressOfSweep,
  reachOf,
  type Shard,
  shardText,
  type Spec,
  sweepHash,
  makeSweep,
} from '@libs/sweep';
import type { JournalContents } from './journal-reader.js';

/** What a run asks of a folder. */
export interface Request {
  readonly spec: Spec;
  readonly plan: Plan;
  readonly shard?: Shard;
  /** Reuse nothing. */
  readonly fresh?: boolean;
  /** This machine is to compute it. */
  readonly isLocal?: boolean;
  /** Otherwise, what `auto` would come to on the server. */
  readonly serverKernel?: KernelName;
}

/** What a run does with the sweep that a folder holds. */
export type Continuation =
  | { readonly action: 'refuse'; readonly reason: string }
  /** It is the same sweep, and all its drops count. */
  | { readonly action: 'continue'; readonly spec: Spec; readonly note?: string }
  /** It is a related sweep: its points are reused as those of any other, and the rest set aside. */
  | { readonly action: 'succeed'; readonly spec: Spec }
  /** It has other numerics. */
  | { readonly action: 'archive'; readonly note: string };

const refuse = (reason: string): Continuation => ({ action: 'refuse', reason });

export function decideContinuation(request: Request, stored: JournalContents): Continuation {
  const { spec, shard, fresh } = request;
  const { header, ledgers } = stored;
  const isSameGrid = sweepHash(spec) === sweepHash(header.spec);
  if (!isSameGrid && !sharesPoints(request, stored)) return refuse('holds another sweep');
  if (shard && shardText(shard) !== (header.shard && shardText(header.shard))) {
    const held = header.shard ? `shard ${shardText(header.shard)}` : 'a whole sweep';
    return refuse(`holds ${held}, and each shard needs a folder of its own`);
  }
  const isSame =
    isSameGrid &&
    (shard ? spec.drops === header.spec.drops : !header.shard) &&
    isDeepStrictEqual(spec.schemeDigests, header.spec.schemeDigests) &&
    spec.schemeTimeoutSeconds === header.spec.schemeTimeoutSeconds &&
    spec.rateCdf === header.spec.rateCdf &&
    (header.spec.precision === undefined || spec.precisionOf === header.spec.precisionOf);
  if (ledgers.size === 0) return { action: isSame ? 'continue' : 'succeed', spec };
  if (header.numerics !== NUMERICS_VERSION) {
    return {
      action: 'archive',
      note: `was computed with numerics ${header.numerics}, and this release has ${NUMERICS_VERSION}. The sweep is computed anew`,
    };
  }
  const skipReason = checkKernel(request, header.spec.kernel);
  const withKernel = { ...spec, kernel: header.spec.kernel };
  if (fresh) {
    const same =
      isSame && !skipReason && isUnderWayAfresh(stored) && sameSweep(withKernel, request, stored);
    return same && same.action === 'continue' ? same : { action: 'succeed', spec };
  }
  if (skipReason) return refuse(skipReason);
  return isSame ? sameSweep(withKernel, request, stored) : { action: 'succeed', spec: withKernel };
}

/** A run with `--fresh` that was stopped goes on from its own drops. */
export function isUnderWayAfresh({ header, ledgers }: JournalContents): boolean {
  return header.isFresh === true && !progressOfSweep(makeSweep(header), ledgers).isFinished;
}

/** Another version of a scheme makes no other sweep. */
function sharesPoints(
  { spec, plan: { duplicates } }: Request,
  { header, ledgers }: JournalContents,
): boolean {
  const isShared = (digest: string): boolean => duplicates.has(digest);
  // The keys at hand mostly spare making the plan.
  return (
    [...ledgers.keys()].some((key) => isShared(digestIn(key))) ||
    planSweep({ ...header.spec, schemeDigests: spec.schemeDigests }).digests.some(isShared)
  );
}

function checkKernel({ spec, isLocal }: Request, stored: Spec['kernel']): string | undefined {
  const holds = `holds this sweep from the ${stored} kernel`;
  if (spec.kernel !== 'auto' && spec.kernel !== stored)
    return `${holds}, and a sweep never mixes kernels`;
  return isLocal && stored !== 'auto' && kernelProblem(stored)
    ? `${holds}, which this machine lacks`
    : undefined;
}

function sameSweep(
  spec: Spec,
  { plan }: Request,
  { header, ledgers }: JournalContents,
): Continuation {
  const stored = header.spec;
  const reach = [...ledgers.values()].reduce((most, ledger) => Math.max(most, reachOf(ledger)), 0);
  if (reach > spec.drops) {
    return refuse(
      `already has more drops (${count(reach)}) than the ${count(spec.drops)} asked for, and is left as it is`,
    );
  }
  if (spec.keepDrops && !stored.keepDrops)
    return refuse('did not keep its drops, so they would be computed again');
  const continued = { ...spec, keepDrops: stored.keepDrops };
  if (keptValues(continued) > LIMITS.keptValues)
    return refuse('keeps its drops, and cannot keep that many');
  if (reach > FIRST_CHECKPOINT && (spec.precision ?? 0) > (stored.precision ?? Infinity)) {
    const finer = { ...continued, precision: stored.precision };
    const has = `has drops for the finer precision of ${stored.precision}`;
    return progressOfSweep(makeSweep({ spec: finer }, plan), ledgers).isFinished
      ? { action: 'continue', spec: finer, note: `${has}, and its results are given as they stand` }
      : { action: 'continue', spec: continued, note: `${has}, and they stay in its results` };
  }
  const note =
    spec.keepDrops === stored.keepDrops ? undefined : 'keeps its drops, and goes on doing so';
  return { action: 'continue', spec: continued, note };
}
