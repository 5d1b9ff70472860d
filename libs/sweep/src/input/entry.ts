import type { Value } from '../keys/declaration.js';
import type { ParameterName } from '../keys/parameters.js';

/** A key and its value as the user gave them. */
export interface Entry {
  readonly key: string;
  /** Undefined for a key that is there, but has no value. */
  readonly value: unknown;
  /** Such as `sweep.yaml:3`. */
  readonly where?: string;
}

export interface Sources {
  readonly entries?: readonly Entry[];
  /** From `--set`. They win over `entries`, and later ones over earlier. */
  readonly overrides?: readonly Entry[];
  /** In place of the declared defaults. */
  readonly defaults?: { readonly name?: string } & Partial<Record<ParameterName, readonly Value[]>>;
  /** The entries are those of a stored sweep, whose ranges are written out. */
  readonly isStored?: boolean;
  /** For the user's files whose digests the sweep does not give. */
  readonly schemeDigests?: ReadonlyMap<string, string>;
  /** From reading the file. */
  readonly warnings?: readonly string[];
}

export function toEntries(sweep: object): Entry[] {
  return Object.entries(sweep).flatMap(([key, value]: [string, unknown]) =>
    value === undefined ? [] : [{ key, value }],
  );
}
