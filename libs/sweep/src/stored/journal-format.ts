import type { Shard } from '../plan/shard.js';
import type { Spec } from '../spec/spec.js';
import type { KeptDrops } from '../work/kept.js';
import type { Ledger } from '../work/ledger.js';

/** Of result folders and their journals. */
export const FORMAT_VERSION = 3;
export const FIRST_FORMAT_WITH_CHECKSUMS = 3;

/** Where and when some of a journal's drops were computed. */
export interface Run {
  readonly startedAt: string;
  readonly version: string;
  readonly host?: string;
  readonly node?: string;
  readonly platform?: string;
  readonly threads?: number;
  readonly shard?: string;
  readonly server?: string;
}

/** The first line of a journal: a sweep's whole progress as lines of JSON, each with a checksum. */
export interface JournalHeader {
  readonly formatVersion: number;
  readonly numerics: number;
  readonly spec: Spec;
  readonly shard?: Shard;
  /** It was started with `--fresh`, and reuses nothing until it is finished. */
  readonly isFresh?: boolean;
  /** The sweep's id on a server, if one computes it. */
  readonly remoteId?: string;
  readonly runs?: readonly Run[];
}

/** Each later line. A point's last ledger holds, and says which kept drops count. */
export type JournalLine = { readonly ledger: Ledger } | { readonly kept: KeptDrops };
