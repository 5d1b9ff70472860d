import { NUMERICS_VERSION } from '@libs/cellfree';
import { count, FIRST_CHECKPOINT, reachOf, type Spec, sweepHash } from '@libs/sweep';
import type { JournalContents } from './journal-reader.js';

/** What a run does with the sweep that a folder holds. */
export type Continuation =
  | { readonly action: 'refuse'; readonly reason: string }
  | { readonly action: 'archive'; readonly note: string }
  | { readonly action: 'continue' | 'recompute'; readonly spec: Spec; readonly note?: string };

export function continuationOf(spec: Spec, { header, ledgers }: JournalContents): Continuation {
  const stored = header.spec;
  const refuse = (reason: string): Continuation => ({ action: 'refuse', reason });
  if (sweepHash(spec) !== sweepHash(stored)) return refuse('holds another sweep');
  const reach = [...ledgers.values()].reduce((most, ledger) => Math.max(most, reachOf(ledger)), 0);
  if (reach === 0) return { action: 'continue', spec };
  if (spec.kernel !== 'auto' && spec.kernel !== stored.kernel) {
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
  if (spec.keepDrops && !stored.keepDrops) {
    return {
      action: 'recompute',
      spec: { ...spec, kernel: stored.kernel },
      note: 'did not keep its drops, so they are computed again',
    };
  }
  const note =
    stored.keepDrops && !spec.keepDrops ? 'keeps its drops, and goes on doing so' : undefined;
  return {
    action: 'continue',
    spec: { ...spec, kernel: stored.kernel, keepDrops: stored.keepDrops },
    note,
  };
}
