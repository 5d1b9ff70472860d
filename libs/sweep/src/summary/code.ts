import { UNKNOWN } from '@libs/user-code';

/** What is known of the user's code behind some drops. */
export interface CodeRecord {
  /** Digests of the files that it read without declaring them, by "its name/their path". */
  readonly reads?: Readonly<Record<string, string>>;
  /** Of its languages and packages. Each is a name, a space and a version. */
  readonly versions: readonly string[];
  /** The words of the options that it has read. */
  readonly options: readonly string[];
  /** The lowest drop that did not fail, if there is one. */
  readonly firstSuccess?: number;
}

const unite = (a: readonly string[], b: readonly string[]): string[] =>
  [...new Set([...a, ...b])].sort();

export function mergeCodeRecords(a: CodeRecord, b: CodeRecord): CodeRecord {
  const reads = unite(Object.keys(a.reads ?? {}), Object.keys(b.reads ?? {})).map((name) => {
    const [first = b.reads?.[name], second = first] = [a.reads?.[name], b.reads?.[name]];
    return [name, first === second ? String(first) : UNKNOWN] as const;
  });
  const firstSuccess = Math.min(a.firstSuccess ?? Infinity, b.firstSuccess ?? Infinity);
  return {
    reads: reads.length > 0 ? Object.fromEntries(reads) : undefined,
    versions: unite(a.versions, b.versions),
    options: unite(a.options, b.options),
    firstSuccess: firstSuccess < Infinity ? firstSuccess : undefined,
  };
}

/** A key of `reads`, as the user's file and the path from its folder. */
export function splitRead(key: string): [file: string, path: string] {
  const slash = key.indexOf('/');
  return [key.slice(0, slash), key.slice(slash + 1)];
}
