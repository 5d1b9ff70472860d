import type { Spec } from '../spec/spec.js';
import type { KeptDrops } from '../work/job.js';
import type { Ledger } from '../work/ledger.js';

/** Of result folders, results.json and the journal. */
export const FORMAT_VERSION = 1;

/** The first line of a journal: a sweep's whole progress as lines of JSON. */
export interface JournalHeader {
  readonly formatVersion: number;
  readonly numerics: number;
  readonly spec: Spec;
  /** The sweep's id on a server, if one computes it. */
  readonly remoteId?: string;
}

/** Each later line. A network's last ledger holds, and says which kept drops count. */
export type JournalLine =
  { readonly network: number; readonly ledger: Ledger } | { readonly kept: KeptDrops };
