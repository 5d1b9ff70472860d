/**
 * Gives a function that copies this record. V8 keeps an object that got many keys one by one as a
 * hash table, which is slow to copy and to read; one that comes from JSON has a fixed layout.
 */
export function makeCopier<Value>(record: Record<string, Value>): () => Record<string, Value> {
  const fixed = JSON.parse(JSON.stringify(record)) as Record<string, Value>;
  return () => ({ ...fixed });
}

/** What `join` makes of two values, unless one of them is missing. */
export function both<A, B, Joined>(
  a: A | undefined,
  b: B | undefined,
  join: (a: A, b: B) => Joined,
): Joined | undefined {
  return a === undefined || b === undefined ? undefined : join(a, b);
}
