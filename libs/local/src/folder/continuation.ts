import { kernelProblem, NUMERICS_VERSION } from '@libs/cellfree';
import {
  count,
  FIRST_CHECKPOINT,
  keptValues,
  LIMITS,
  reachOf,
  type Spec,
  sweepHash,
} from '@libs/sweep';
import type { JournalContents } from './journal-reader.js';

/** What a run does with the sweep that a folder holds. */
export type Continuation =
  | { readonly action: 'refuse'; readonly reason: string }
  | { readonly action: 'archive'; readonly note: string }
  | {
      readonly action: 'continue';
      readonly spec: Spec;
      readonly remoteId?: string;
      readonly note?: string;
    };

export function continuationOf(
  spec: Spec,
  { header, ledgers }: JournalContents,
  isLocal: boolean,
): Continuation {
  const { spec: stored, remoteId } = header;
  const refuse = (reason: string): Continuation => ({ action: 'refuse', reason });
  if (sweepHash(spec) !== sweepHash(stored)) return refuse('holds another sweep');
  const reach = [...ledgers.values()].reduce((most, ledger) => Math.max(most, reachOf(ledger)), 0);
  const hasKernel = spec.kernel === 'auto' || spec.kernel === stored.kernel;
  if (reach === 0) {
    const canRejoin = hasKernel && spec.keepDrops === stored.keepDrops;
    return { action: 'continue', spec, remoteId: canRejoin ? remoteId : undefined };
  }
  if (!hasKernel) {
    return refuse(
      `holds this sweep from the ${stored.kernel} kernel, and a sweep never mixes kernels`,
    );
  }
  if (header.numerics !== NUMERICS_VERSION) {
    return {
      action: 'archive',
      note: `was computed with numerics ${header.numerics}, and this release has ${NUMERICS_VERSION}. The sweep is computed anew`,
    };
  }
  if (reach > spec.drops) {
    return refuse(
      `already has more drops (${count(reach)}) than the ${count(spec.drops)} asked for, and is left as it is`,
    );
  }
  if (reach > FIRST_CHECKPOINT && (spec.precision ?? 0) > (stored.precision ?? Infinity)) {
    return refuse(
      `already has more drops, for precision ${stored.precision}, and is left as it is`,
    );
  }
  if (isLocal && stored.kernel !== 'auto' && kernelProblem(stored.kernel)) {
    return refuse(`holds this sweep from the ${stored.kernel} kernel, which this machine lacks`);
  }
  if (spec.keepDrops && !stored.keepDrops)
    return refuse('did not keep its drops, so they would be computed again');
  const continued = { ...spec, kernel: stored.kernel, keepDrops: stored.keepDrops };
  if (keptValues(continued) > LIMITS.keptValues)
    return refuse('keeps its drops, and cannot keep that many');
  const note =
    stored.keepDrops && !spec.keepDrops ? 'keeps its drops, and goes on doing so' : undefined;
  return { action: 'continue', spec: continued, remoteId, note };
}

/** Whether one journal has at least the work of another, at every point. */
export function supersedes(next: JournalContents, own: JournalContents): boolean {
  const isAlike =
    next.header.numerics === own.header.numerics &&
    (next.header.spec.keepDrops || !own.header.spec.keepDrops);
  return [...own.ledgers].every(([network, { summaries }]) =>
    summaries.every(
      ({ drops }, member) =>
        drops === 0 ||
        (isAlike && drops <= (next.ledgers.get(network)?.summaries[member].drops ?? 0)),
    ),
  );
}
